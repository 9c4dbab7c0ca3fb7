"""Self-contained web pages, so that the HTML report shows tables instead of offering downloads."""

import base64
import html
import io
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

from markdown_it import MarkdownIt

# `snakemake --report` shows a page as a data URL, in which 3 bytes take 4 characters. Chromium
# shows none of over 2 MiB.
MOST_BYTES_IN_REPORT = 2 * 2**20 * 3 // 4 - 1000
STYLE = (
    "body{font:15px/1.45 system-ui,sans-serif;margin:2em;max-width:70em}img{max-width:100%}"
    "table{border-collapse:collapse}"
    "th,td{border-bottom:1px solid #ccc;padding:.3em .7em;text-align:left;vertical-align:top}"
)


def page(title: str, body: str) -> str:
    head = f'<meta charset="utf-8"><title>{html.escape(title)}</title><style>{STYLE}</style>'
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n{body}</body></html>\n'


def _embedded(path: str) -> str:
    """A picture as a data URL, with fewer pixels and colours, since a page holds every figure."""
    from PIL import Image

    if path.endswith(".gif"):
        return f"data:image/gif;base64,{base64.b64encode(Path(path).read_bytes()).decode()}"
    with Image.open(path) as picture:
        small = io.BytesIO()
        picture.convert("RGB").reduce(3).quantize(256).save(small, "png")
    return f"data:image/png;base64,{base64.b64encode(small.getvalue()).decode()}"


def markdown_page(title: str, markdown: str, pictures: Mapping[str, str] | None = None) -> str:
    """Render Markdown. `pictures` maps the file name of each image in it to that image's path."""
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = parser.parse(markdown)
    for token in (child for parent in tokens for child in parent.children or ()):
        if token.type == "image" and pictures:
            name = unquote(str(token.attrs["src"])).rpartition("/")[2]
            token.attrs["src"] = _embedded(pictures[name])
        elif token.type in ("link_open", "link_close") and pictures:
            token.tag, token.attrs = "span", {}  # Inside the HTML report, no link leads anywhere.
    return page(title, parser.renderer.render(tokens, parser.options, {}))
