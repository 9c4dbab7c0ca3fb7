"""What a fingerprint takes in, and what it leaves out."""

import importlib
import itertools
import sys

import pytest

from harems import fingerprint
from harems.fingerprint import Code

FILES = {
    "own_top.py": '''"""A module."""
import numpy as np
import own_helper
from own_helper import shifted as moved

SCALE, UNUSED = 2, 3
OTHER = 4


class Box:
    size = 5


def root(x):
    """A docstring."""
    from own_helper import late

    return np.sqrt(moved(x)) * SCALE + own_helper.direct() + Box.size + late() + len("own.csv")


def unreached():
    return OTHER + 6
''',
    "own_helper.py": """OFFSET = 7
def shifted(x): return x + OFFSET
def direct(): return 8
def late(): return 9
def spare(): return 10
""",
    "own.csv": "11",
}


@pytest.fixture
def code(tmp_path, monkeypatch):
    """The code of `root` after one replacement in those files, each time in a new folder."""
    folders = itertools.count()

    def after(old="", new=""):
        assert any(old in text for text in FILES.values())
        (folder := tmp_path / str(next(folders))).mkdir()
        for name, text in FILES.items():
            (folder / name).write_text(text.replace(old, new))
        monkeypatch.syspath_prepend(folder)
        for module in ("own_top", "own_helper"):
            sys.modules.pop(module, None)
        return Code(importlib.import_module("own_top").root)

    return after


@pytest.mark.parametrize("old", ["= 2", "size = 5", "OFFSET = 7", "return 8", "return 9", "11"])
def test_a_change_to_what_a_function_reaches_counts(code, old):
    assert code(old, old + "1").digest != code().digest


def test_importing_another_function_under_the_same_name_counts(code):
    assert code("shifted as", "direct as").digest != code().digest


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A module.", "Other words."),
        ("A docstring.", "Other words."),
        ("OFFSET = 7", "# Why.\n\nOFFSET = (7)  # And more."),
        ("OTHER = 4", "OTHER = 40"),
        ("return 10", "return 100"),
        ("def unreached", "def added(): ...\ndef unreached"),
    ],
)
def test_comments_layout_and_unreached_code_do_not(code, old, new):
    assert code(old, new).digest == code().digest


def test_settings_count_and_so_do_the_versions_of_the_libraries_used(code, monkeypatch):
    found, version = code(), fingerprint._version
    usual = found.fingerprint({"H": 5})
    assert found.fingerprint({"H": 6}) != usual
    for library, counts in (("numpy", True), ("pandas", False)):
        monkeypatch.setattr(fingerprint, "_version", lambda x, new=library: x == new or version(x))
        assert (found.fingerprint({"H": 5}) != usual) == counts
