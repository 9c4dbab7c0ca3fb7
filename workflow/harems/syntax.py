"""Python code without its comments, docstrings and layout."""

import ast
from pathlib import Path


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _drop_docstrings(node: ast.AST) -> None:
    """Only statements can hold one, and going through every expression too would be slow."""
    for part in ("body", "orelse", "finalbody", "handlers", "cases"):
        if lines := getattr(node, part, None):
            lines[:] = [line for line in lines if not _is_docstring(line)]
            for line in lines:
                _drop_docstrings(line)


def parsed_without_docstrings(path: Path) -> ast.Module:
    tree = ast.parse(path.read_bytes())
    _drop_docstrings(tree)
    return tree


def portable_dump(node: object) -> str:
    """Like `ast.dump`, but the same under every version of Python that we serve.

    A new version adds fields, which are empty in code that an older one can read. Some versions
    also put empty texts among the parts of an f-string. So both are left out.
    """
    if isinstance(node, ast.JoinedStr):
        parts = [part for part in node.values if getattr(part, "value", None) != ""]
        return f"JoinedStr({portable_dump(parts)})"
    if isinstance(node, ast.AST):
        fields = [(name, x) for name, x in ast.iter_fields(node) if x is not None and x != []]
        listed = ", ".join(f"{name}={portable_dump(value)}" for name, value in fields)
        return f"{type(node).__name__}({listed})"
    if isinstance(node, list):
        return f"[{', '.join(map(portable_dump, node))}]"
    return ascii(node)
