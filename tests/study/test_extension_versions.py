"""However an extension is written, an edit changes its version and gives the new numbers."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest

from harems import InputError, Parameters, choice_probabilities, fingerprint, simulate
from harems.model import registry
from harems.study import extensions
from harems.study.design import design_study
from harems.study.layout import Layout
from harems.study.settings import load_settings

RULE = """
import numpy as np
import harems
{}
@harems.rule
def first_few(view, p):
    return (np.arange(view.sizes.size) < {}) * 1.0
"""
CACHED = "import numba\nK = int(open('k.txt').read())\n@numba.njit(cache=True)\ndef k(): return K"
# What precedes the rule, how it names the number, and other files. @@ stands for that number.
WAYS = {
    "under if": ("if True:\n    K = @@", "K", {}),
    "under try": ("try:\n    K = @@\nfinally:\n    pass", "K", {}),
    "under for": ("for K in range(@@ + 1):\n    pass", "K", {}),
    "through globals": ("globals()['K'] = @@", "K", {}),
    "beside it": ("import helper", "helper.K", {"config/helper.py": "K = @@"}),
    "by its folder": ("from config.helper import K", "K", {"config/helper.py": "K = @@"}),
    "two imports away": (
        "import helper",
        "helper.k()",
        {"config/helper.py": "import far\ndef k(): return far.K", "config/far.py": "K = @@"},
    ),
    "by a built name": ("K = int(open('k' + '.txt').read())", "K", {"k.txt": "@@"}),
    "cached by numba": ("from helper import k", "k()", {"config/helper.py": CACHED, "k.txt": "@@"}),
    "read by compiled code": (
        "import pyarrow.csv\nK = pyarrow.csv.read_csv('k.csv')['k'][0].as_py()",
        "K",
        {"k.csv": "k\n@@\n"},
    ),
    "an Enum that compiled code picks": (
        "import enum, pyarrow.csv\nFew = enum.Enum('Few', 'ONE TWO THREE')\n"
        "K = Few(pyarrow.csv.read_csv('k.csv')['k'][0].as_py())",
        "K.value",
        {"k.csv": "k\n@@\n"},
    ),
}
CONFIG = {"extensions": ["config/mine.py"], "scenarios": {"s": {"R": 9, "choice": "first_few"}}}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [x for x in sys.path if not Path(x, "config").is_dir()])
    Path("config").mkdir()


def write(files, number=1):
    """With one date and size, as after an edit within a second, or `cp -p`."""
    for name, text in files.items():
        if not Path(name).exists() or Path(name).read_text() != text.replace("@@", str(number)):
            Path(name).write_text(text.replace("@@", str(number)))
            os.utime(name, (1e9, 1e9))


def version():
    extensions._forget()  # As in a new process.
    return Layout(design_study(load_settings(CONFIG))).run_files["s"].version


@pytest.mark.parametrize("way", WAYS)
def test_an_edit_gives_a_new_version_and_the_new_numbers(way):
    head, name, others = WAYS[way]
    versions = []
    for number in (1, 3, 1):
        write({"config/mine.py": RULE.format(head, name)} | others, number)
        versions.append(version())
        chances = choice_probabilities([0] * 5, [9] * 5, None, Parameters(choice="first_few"))
        assert np.count_nonzero(chances) == number
    assert versions[0] == versions[2] != versions[1]


def test_compiled_runs_follow_an_edit_two_imports_away():
    head, name, others = WAYS["two imports away"]
    for number in (1, 3):
        write({"config/mine.py": RULE.format(head, name)} | others, number)
        load_settings(CONFIG)
        states = simulate([9] * 5, 200, 2, Parameters(choice="first_few"), 0)
        assert (states > 0).mean() == number / 5


def test_comments_docstrings_and_layout_change_no_version():
    write({"config/mine.py": RULE.format("import helper", "helper.K"), "config/helper.py": "K = 1"})
    before = version()
    write({"config/helper.py": '"""As in scipy."""\n\n# More.\nK = (1)  # And more.'})
    assert version() == before


def test_a_librarys_upgrade_counts_if_the_extension_names_it(monkeypatch):
    write({"config/mine.py": RULE.format("import tabulate", 1)})
    before, usual = version(), fingerprint.metadata.version
    for library, counts in (("tabulate", True), ("seaborn", False)):
        monkeypatch.setattr(
            fingerprint.metadata, "version", lambda x, new=library: x == new or usual(x)
        )
        assert (version() != before) == counts


@pytest.mark.parametrize(("library", "counts"), [("numpy", False), ("tabulate", True)])
def test_a_recorded_hash_holds_a_librarys_version_only_if_the_record_does_not(
    monkeypatch, library, counts
):
    write({"config/mine.py": RULE.format("import tabulate", 1)})
    before, usual = version(), fingerprint.metadata.version
    recorded = extensions.fingerprints(CONFIG["extensions"])
    monkeypatch.setattr(fingerprint.metadata, "version", lambda x: x == library or usual(x))
    assert version() != before
    assert (extensions.fingerprints(CONFIG["extensions"]) != recorded) == counts


MEASURE = """
import harems
@harems.measure
def mine(states, quality, p):
    import helper
    return helper.K if len(states) < 5 else float(open("late.txt").read())
"""


def test_what_a_measure_reads_when_called_counts_or_is_refused():
    found = []
    for number in (1, 3):
        write({"config/mine.py": MEASURE, "config/helper.py": "K = @@", "late.txt": "5"}, number)
        extensions.load_extensions(files := ["config/mine.py"])
        found.append(extensions.loaded(files)[0].fingerprint)
        with extensions.reading_nothing_new(files):
            assert registry.measure["mine"].function([0], None, None) == number
    assert found[0] != found[1]
    refused = pytest.raises(InputError, match=r"read .*late\.txt only once the study ran")
    with refused, extensions.reading_nothing_new(files):
        registry.measure["mine"].function([0] * 9, None, None)


def test_a_value_that_is_drawn_anew_at_each_loading_is_refused():
    write({"config/mine.py": RULE.format("K = np.random.random()", "K")})
    extensions.load_extensions(CONFIG["extensions"])
    with pytest.raises(InputError, match="first_few reads a value that changes each time"):
        extensions.refuse_unrepeatable(CONFIG["extensions"])
