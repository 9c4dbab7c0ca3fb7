"""The one rule for what is current: a result is named by its settings, code and libraries.

A function's code is its own syntax tree and that of every top-level name which it can reach,
across imports, with the data files that those name. Comments, docstrings and layout are no part.
"""

import ast
import re
import sys
from collections.abc import Callable, Iterator
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from harems.errors import InputError
from harems.resources import PACKAGE, PROJECT, digest

# These check, carry or print values. No release of theirs changes a number.
INERT_LIBRARIES = {"pyarrow", "pydantic", "pydantic_core", "tqdm", "yaml"}
DATA_FILE = re.compile(r"[\w /.-]{1,200}\.(?!py$)\w+")
Stamp = tuple[int, int] | None


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ctime_ns, status.st_size  # Undoing an edit does not restore a ctime.


# Taken before the rest of the package is imported, so an unchanged file is the one in memory.
_LOADED = {path: _stamp(path) for path in PACKAGE.rglob("*.py")}


def note_loading(path: Path) -> None:
    """Call just before running a file that is not the package's."""
    _LOADED[path] = _stamp(path)


def _canonical(node: Any) -> Any:
    """Unlike ast.dump, the same in every version of Python."""
    if isinstance(node, ast.Constant):
        return repr(node.value)
    if isinstance(node, list):
        return [_canonical(item) for item in node if not _is_docstring(item)]
    if not isinstance(node, ast.AST):
        return node
    filled = [(key, value) for key, value in ast.iter_fields(node) if value not in (None, [])]
    return type(node).__name__, [(key, _canonical(value)) for key, value in filled]


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _mentions(node: ast.AST) -> Iterator[str | Path]:
    """The dotted names in a statement, and the texts that could name a file."""
    names, root = [], node
    while isinstance(root, ast.Attribute):
        names.append(root.attr)
        root = root.value
    if isinstance(root, ast.Name):
        yield ".".join([root.id, *reversed(names)])
    elif isinstance(root, ast.Constant):
        text = root.value
        if isinstance(text, str) and DATA_FILE.fullmatch(text):
            yield Path(text)
    elif not _is_docstring(root):
        for child in ast.iter_child_nodes(root):
            yield from _mentions(child)


class _Source:
    """A module's top-level statements by the name that they bind, or under "" if none."""

    def __init__(self, path: Path) -> None:
        self.statements: dict[str, list[ast.stmt]] = {"": []}
        self.imports: dict[str, set[str]] = {}
        try:
            tree = ast.parse(path.read_bytes())
        except SyntaxError as error:
            raise InputError(f"{path}, line {error.lineno}: {error.msg}") from None
        for node in tree.body:
            match node:
                case ast.FunctionDef(name) | ast.ClassDef(name):
                    self.statements.setdefault(name, []).append(node)
                case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)):
                    self.statements.setdefault(name, []).append(node)
                case ast.Assign([ast.Tuple(names)]) if all(type(n) is ast.Name for n in names):
                    for target in names:
                        self.statements.setdefault(ast.unparse(target), []).append(node)
                case _ if not isinstance(node, ast.Import | ast.ImportFrom):
                    self.statements[""].append(node)
        self._note_imports(tree)

    def _note_imports(self, node: ast.AST) -> None:
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                target = alias.name if alias.asname else alias.name.partition(".")[0]
                name = alias.asname or target
                if isinstance(node, ast.ImportFrom):
                    target = f"{node.module}.{target}".removesuffix(".*")
                self.imports.setdefault(name, set()).add(target)
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                self._note_imports(child)


@cache
def _parsed(path: Path, _: Stamp) -> _Source:
    return _Source(path)


@cache
def _definition(source: _Source, name: str) -> tuple[str, set[str | Path]]:
    nodes = source.statements.get(name, [])
    mentions = {mention for node in nodes for mention in _mentions(node)}
    mentions |= set(source.imports) & {"*"}
    imports = sorted(source.imports.get(name, ()))
    return digest(_canonical(nodes), imports), mentions


@cache
def _package_file(module: str) -> Path | None:
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return next(filter(Path.is_file, (path / "__init__.py", path.with_suffix(".py"))), None)


def _file_of(module: str) -> Path | None:
    """The source of a module of ours or of the user's. None for a library."""
    top = module.partition(".")[0]
    if top == "harems":
        return _package_file(module)
    if module != top and not _file_of(top):
        return None
    try:
        origin = getattr(find_spec(module), "origin", None) or ""
    except (ImportError, ValueError):
        return None
    is_installed = {"site-packages", "dist-packages"} & set(Path(origin).parts)
    return Path(origin) if origin.endswith(".py") and not is_installed else None


@cache
def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:  # It is imported under another name than it is sold.
        return repr(sorted(map(metadata.version, _distributions().get(library, []))))


_distributions = cache(metadata.packages_distributions)


class Code:
    """All that some top-level functions or classes can reach, and these data files."""

    def __init__(self, *roots: Callable[..., Any], files: tuple[Path, ...] = ()) -> None:
        self.parts: dict[tuple[str, str], str] = {}
        self.libraries: set[str] = set()
        self._stamps: dict[Path, Stamp] = {}
        for root in roots:
            self._follow(f"{root.__module__}.{root.__qualname__}")
        for path in files:
            self._read(path, str(path))
        self.digest = digest(sorted(self.parts.items()))

    def _read(self, path: Path, name: str) -> None:
        self._stamps[path] = _stamp(path)
        self.parts["", name] = digest(path.read_bytes())

    def _follow(self, dotted: str) -> None:
        names = dotted.split(".")
        if names[0] in sys.stdlib_module_names:
            return
        for length in range(len(names), 0, -1):
            module = ".".join(names[:length])
            if path := _file_of(module):
                return self._visit(module, path, names[length:])
        self.libraries |= {names[0]} - INERT_LIBRARIES

    def _visit(self, module: str, path: Path, names: list[str]) -> None:
        if path not in self._stamps:
            self._stamps[path] = _LOADED.get(path) or _stamp(path)
        source = _parsed(path, self._stamps[path])
        if names and (
            names[0].startswith("__") or names[0] not in source.statements | source.imports
        ):
            return  # A local name, or a label such as __version__.
        for name in ["", *(names[:1] or source.statements)]:
            if (module, name) not in self.parts:
                self.parts[module, name], mentions = _definition(source, name)
                for mention in mentions:
                    if isinstance(mention, str):
                        self._visit(module, path, mention.split("."))
                        continue
                    home = PROJECT if module.partition(".")[0] == "harems" else Path()
                    for file in filter(Path.is_file, (path.parent / mention, home / mention)):
                        self._read(file, str(mention))
        for target in source.imports.get(names[0], ()) if names else ():
            self._follow(".".join([target, *names[1:]]))

    def edited(self) -> list[Path]:
        return [path for path, stamp in self._stamps.items() if _stamp(path) != stamp]

    def fingerprint(self, *settings: object) -> str:
        versions = [(library, _version(library)) for library in sorted(self.libraries)]
        return digest(self.digest, versions, settings)
