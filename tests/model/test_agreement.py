"""The tuned paths serve after a harmless edit of step.py, and stand down after a real one."""

import importlib.util
import warnings

import pytest

from harems import InputError, InputWarning, Parameters, predict
from harems.model import agreement, engine, registry, step
from harems.resources import PACKAGE

SOURCE = (PACKAGE / "model/step.py").read_text()
BOTH = Parameters(), Parameters(schedule="sequential")


@pytest.fixture
def edit(monkeypatch, tmp_path):
    """Put the functions of an edited step.py in place of the real ones."""

    def replace(old, new):
        assert old in SOURCE
        (path := tmp_path / "step.py").write_text(SOURCE.replace(old, new))
        for known in (registry.rule, registry.payoff):
            known.clear()
        spec = importlib.util.spec_from_file_location("edited_step", path)
        spec.loader.exec_module(edited := importlib.util.module_from_spec(spec))
        for name in ("eq2", "step"):
            monkeypatch.setattr(step, name, getattr(edited, name))

    checks = agreement.payoff_agrees, agreement.step_agrees
    for check in checks:
        check.cache_clear()
    yield replace
    for check in checks:
        check.cache_clear()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("once_joined", "afterwards"),
        ("def eq2(quality: Any,", "def eq2(quality: float,"),
        ("quality / (1.0 + p.c * females)", "quality * (1 / (females * p.c + 1))"),
        ("sizes if sequential else sizes.copy()", "sizes.copy() if not sequential else sizes"),
    ],
)
def test_a_harmless_edit_leaves_the_tuned_paths_running(edit, old, new):
    edit(old, new)
    with warnings.catch_warnings(action="error"):
        assert all(engine.is_tuned(p) and engine.has_papers_payoff(p) for p in BOTH)
        assert all(engine.is_tuned(Parameters(choice=choice)) for choice in registry.rule)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(1.0 + females)", "(1.000001 + females)"),
        ("p.beta * bachelors) /", "p.beta * min(bachelors, 40)) /"),
        ("sizes[origin] == 1", "sizes[origin] == 2"),
        ("penalty = 0.0 if origin == SINGLE else p.eta", "penalty = p.eta"),
        ("else p.eta_alone", "else 0.0"),
        ("once_joined, p) - penalty", "once_joined, p) - penalty - (sizes[male] > 100)"),
        ("np.minimum(view.alone, view.offers.min())", "view.offers.min()"),
        ("uniform * weights.sum()", "uniform**1.001 * weights.sum()"),
        ("for female in order:", "for female in order[1:]:"),
        ("sizes if sequential else sizes.copy()", "sizes.copy() if sequential else sizes"),
        ("return View(offers,", "return View(offers[[999]],"),
    ],
)
def test_a_real_edit_stands_them_down_with_a_warning(edit, old, new):
    edit(old, new)
    for p in BOTH:
        with pytest.warns(InputWarning, match="the plain step is running"):
            assert not engine.is_tuned(p)
    with pytest.raises(InputError, match="behaves otherwise"):
        predict([20] * 30, 50, Parameters())
    assert engine.has_papers_payoff(Parameters()) == ("females)" not in old and ") /" not in old)
