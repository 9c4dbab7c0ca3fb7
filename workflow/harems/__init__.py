"""Harem formation by female choice, after González, Abramson & Laguna (arXiv:2602.22139)."""

from harems.errors import InputError, InputWarning
from harems.measures.inequality import gini
from harems.model.parameters import Parameters
from harems.model.simulation import choice_probabilities, simulate

__version__ = "1.0.0"
__all__ = ["InputError", "InputWarning", "Parameters", "choice_probabilities", "gini", "simulate"]
