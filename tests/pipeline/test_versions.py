"""What gets a new version after a change. tests/workflow shows that Snakemake then makes it."""

import pytest

from harems.fingerprint import STAGE_FILES, Code, code_of, stamp
from harems.pipeline.plan import Plan
from harems.pipeline.receipts import Receipts
from harems.resources import PACKAGE
from tests.helpers.own_study import study_of

SCENARIOS = {"even": {"R": 20}, "mixed": {"R": {"uniform": [1, 39]}, "eta": 2}}
WITH_RECEIPTS = [
    *("results/tables/cells.csv", "results/tables/claims.csv", "results/tables/table1.csv"),
    *("results/replication.md", "figures/maps_even.png"),
]
RESULTS = ["runs", "measures", *WITH_RECEIPTS]


def versions(scenarios=SCENARIOS, **settings):
    """Of a study with 2 scenarios, 2 cells and 5 seeds. Runs and measures go by their paths."""
    plan = Plan(study_of(scenarios, **settings))
    return {
        "runs": {path for files in plan.layout.run_files.values() for path in files.paths()},
        "measures": set(plan.measure_files(["runs"], plan.layout.groups)),
        **{path: {plan.version(Receipts(plan).stage_of(path))} for path in WITH_RECEIPTS},
    }


def how_many_are_new(before, after):
    return {name: len(new) for name in RESULTS if (new := after[name] - before[name])}


def take_digests_again(monkeypatch, edited_copies):
    """A process takes each stage's digest only once."""
    for code in map(code_of, STAGE_FILES):
        paths = [edited_copies.get(path, path) for path in code.files]
        again = Code({path: stamp(path) for path in paths}, code.libraries)
        monkeypatch.setattr(code, "digest", again.digest)


@pytest.mark.parametrize(
    ("module", "old", "new", "outdated"),
    [
        ("compiled.py", '"nogil": True', '"nogil": True, "fastmath": True', RESULTS),
        ("pipeline/stages/simulate.py", "in batches for", "in batches[::-1] for", RESULTS),
        ("measures/stability.py", "= 1.36", "= 1.63", RESULTS[1:]),
        ("analysis/precision.py", "[0.5, 1]", "[0.4, 1]", RESULTS[3:]),
        ("figures/style.py", "COLUMN, PAGE = ", "COLUMN, PAGE = 0.1 + ", RESULTS[5:]),
        ("compiled.py", "\nOPTIONS", "\n# A comment.\nOPTIONS", []),
    ],
)
def test_an_edit_outdates_just_what_depends_on_it(
    monkeypatch, tmp_path, module, old, new, outdated
):
    before, source = versions(), PACKAGE / module
    assert old in source.read_text()
    (edited := tmp_path / source.name).write_text(source.read_text().replace(old, new))
    take_digests_again(monkeypatch, {source: edited})
    assert list(how_many_are_new(before, versions())) == outdated


def test_an_upgrade_of_numba_outdates_everything(monkeypatch, tmp_path):
    before = versions()
    (record := tmp_path / "numba-99.0.dist-info").mkdir()
    (record / "METADATA").write_text("Name: numba\nVersion: 99.0\n")
    monkeypatch.syspath_prepend(tmp_path)
    take_digests_again(monkeypatch, {})
    assert list(how_many_are_new(before, versions())) == RESULTS


def test_a_default_counts_as_if_it_were_written_so_another_outdates_everything():
    assert versions() == versions(burn_in=10)
    assert list(how_many_are_new(versions(), versions(burn_in=5))) == RESULTS


def test_one_more_grid_value_needs_only_the_new_runs():
    assert how_many_are_new(versions(), versions(males=[4, 9, 12]))["runs"] == 2 * 5


def test_a_changed_parameter_outdates_only_the_runs_and_measures_of_its_scenario():
    new = how_many_are_new(versions(), versions(SCENARIOS | {"even": {"R": 20, "H": 6}}))
    assert (new["runs"], new["measures"]) == (2 * 5, 1)
