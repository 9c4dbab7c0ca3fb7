"""Self-contained web pages, so that the HTML report shows tables instead of offering downloads."""

import html

from markdown_it import MarkdownIt

STYLE = (
    "body{font:15px/1.45 system-ui,sans-serif;margin:2em;max-width:90em}"
    "table{border-collapse:collapse}"
    "th,td{border-bottom:1px solid #ccc;padding:.3em .7em;text-align:left;vertical-align:top}"
)


def page(title: str, body: str) -> str:
    head = f'<meta charset="utf-8"><title>{html.escape(title)}</title><style>{STYLE}</style>'
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n{body}</body></html>\n'


def markdown_page(title: str, markdown: str) -> str:
    return page(title, MarkdownIt("commonmark", {"html": False}).enable("table").render(markdown))
