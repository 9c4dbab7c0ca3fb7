"""Harem formation by female choice, after González, Abramson & Laguna (arXiv:2602.22139)."""

# This comes first, so that it notes the state of each file before that file is loaded.
from harems import fingerprint as _  # noqa: F401
from harems.errors import InputError, InputWarning
from harems.field.questions import chance, compare, gini_difference
from harems.measures.inequality import gini
from harems.model.parameters import Parameters
from harems.model.prediction import predict
from harems.model.registry import measure, payoff, rule
from harems.model.simulation import choice_probabilities, simulate
from harems.pipeline.explore import explore
from harems.resources import VERSION
from harems.systems import forget_missing_notebook_backend as _forget_backend

_forget_backend()

__version__ = VERSION
__all__ = [
    "InputError",
    "InputWarning",
    "Parameters",
    "chance",
    "choice_probabilities",
    "compare",
    "explore",
    "gini",
    "gini_difference",
    "measure",
    "payoff",
    "predict",
    "rule",
    "simulate",
]
