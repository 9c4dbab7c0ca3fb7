"""The parameters that all animals of a population share."""

from dataclasses import dataclass

from harems.errors import InputError, suggest
from harems.model.checks import amount
from harems.model.kernel import CHOICE_RULES


@dataclass(frozen=True)
class Parameters:
    """Costs and choice rule. The defaults are the paper's.

    Attributes:
        H: Cost of the environment (predation, climate), shared by a group.
        beta: Cost of harassment per bachelor, shared by a group.
        c: A female's subsistence cost, in units of the male's.
        eta: Penalty for moving to another male.
        choice: How payoffs become probabilities: "solitary", "printed", "worst_male" or "random".

    Raises:
        InputError: If a cost is negative or not finite, or the rule is unknown.
    """

    H: float = 5.0
    beta: float = 1.0
    c: float = 1.0
    eta: float = 0.0
    choice: str = "solitary"

    def __post_init__(self) -> None:
        for name in ("H", "beta", "c", "eta"):
            object.__setattr__(self, name, amount(name, getattr(self, name)))
        if not isinstance(self.choice, str) or self.choice not in CHOICE_RULES:
            raise InputError(
                f"choice {self.choice!r} is unknown; {suggest(self.choice, CHOICE_RULES)}"
            )
