"""Which files count in a version."""

import pytest

from harems.fingerprint import STAGE_FILES, code_of
from harems.resources import PACKAGE, source_files

ORDINARY = [
    *("census.csv", "census-2020.csv", "census 2021.csv", "census.v2.csv", "conflicts.csv"),
    *(
        "mine.py",
        "mine-rich.py",
        "mine.mplstyle",
        "mine.rds",
        "herds.sqlite",
        "NOTES",
        "hard-copy.txt",
    ),
    *("data/año 1.csv", "threshold.py", "young_and_old.py", "census-old.csv"),
]
STRAYS = [
    *("mine.py~", "#mine.py#", ".mine.py.swp", "mine.py.orig", "census.csv.bak", "~$census.xlsx"),
    *("mine-Copy1.py", "mine copy.py", "mine 2.py", "census - Copy (2).csv", "Copy of mine.py"),
    *("mine-DESKTOP-4F2.py", "census (Ana's conflicted copy 2024-01-01).csv", "Untitled.ipynb"),
    *("mine (copy).py", "mine (another copy).py", "mine - Kopie (2).py", "mine-old.py"),
    *(".ipynb_checkpoints/mine-checkpoint.py", "__pycache__/mine.cpython-311.pyc", "Thumbs.db"),
]


def test_any_ordinary_file_beside_a_check_counts_and_no_stray_one(tmp_path):
    checks = tmp_path / "harems/checks"
    for name in ORDINARY + STRAYS:
        (checks / name).parent.mkdir(parents=True, exist_ok=True)
        (checks / name).touch()
    (checks.parent / "notes.txt").touch()
    assert sorted(source_files(checks.parent)) == sorted(checks / name for name in ORDINARY)


def test_every_path_that_a_stage_names_exists():
    named = [PACKAGE / entry for entries in STAGE_FILES.values() for entry in entries]
    assert [path for path in named if not path.exists()] == []


@pytest.mark.parametrize(
    ("pattern", "stage"),
    [
        ("pipeline/**/simulate.py", "simulate"),
        ("pipeline/**/measure.py", "aggregate"),
        ("pipeline/**/collect.py", "aggregate"),
        ("pipeline/**/analyze.py", "analyze"),
        ("field/**/*.py", "analyze"),
        ("figures/**/*.py", "plot"),
        ("pipeline/**/*.py", "plot"),
    ],
)
def test_a_file_counts_from_its_stage_on_in_whatever_subfolder_it_lies(pattern, stage):
    files, stages = set(PACKAGE.glob(pattern)), list(STAGE_FILES)
    counting = [each for each in stages if files <= code_of(each).files.keys()]
    assert files and counting == stages[stages.index(stage) :]


def test_no_folder_has_over_20_files():
    folders = [path.parent for path in source_files(PACKAGE)]
    assert max(map(folders.count, folders)) <= 20
