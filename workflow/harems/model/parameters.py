"""The parameters that all animals of a population share.

Each is declared here alone. The config, sweeps, `harems simulate`, the tables and the figures'
labels follow these fields.
"""

from collections import namedtuple
from dataclasses import dataclass, field, fields
from typing import Any, cast

from harems.errors import InputError, suggest
from harems.model import registry, step
from harems.model.checks import amount


def _declare(default: Any, meaning: str, symbol: str | None = None, options: Any = None) -> Any:
    """A number from 0 up, or one of `options`."""
    about = {"meaning": meaning, "symbol": symbol, "options": options}
    return field(default=default, metadata=about)


@dataclass(frozen=True)
class _Declared:
    H: float = _declare(5.0, "cost of the environment (predation, climate)", "H")
    beta: float = _declare(1.0, "cost of harassment per bachelor", "β")
    c: float = _declare(1.0, "a female's subsistence cost, the male's being 1", "c")
    eta: float = _declare(0.0, "penalty for changing male", "η")
    choice: str = _declare(
        step.solitary.__name__, "how offers become probabilities", options=registry.rule
    )
    schedule: str = _declare(
        "simultaneous",
        "whether females choose at once or in turn",
        options=("simultaneous", "sequential"),
    )
    payoff: str = _declare(step.eq2.__name__, "what a group is worth", options=registry.payoff)


DECLARED = fields(_Declared)
COSTS = tuple(declared.name for declared in DECLARED if declared.metadata["options"] is None)
SYMBOLS = {known.name: known.metadata["symbol"] or known.name for known in DECLARED}
Costs: Any = cast(Any, namedtuple)("Costs", COSTS)


@dataclass(frozen=True, init=False)
class Parameters(_Declared):
    """Parameters(H, beta, c, eta, choice, schedule, payoff, **own). The defaults are the paper's.

    docs/model.md explains each. `own` are the parameters that an extension declares; they are
    read as attributes too.

    Raises:
        InputError: If a cost is negative or not finite, or a name is unknown.
    """

    own: tuple[tuple[str, float], ...] = ()

    def __init__(self, *ordered: Any, own: Any = (), **named: Any) -> None:
        given = {known.name: named.pop(known.name) for known in DECLARED if known.name in named}
        super().__init__(*ordered, **given)
        for declared in DECLARED:
            name, options = declared.name, declared.metadata["options"]
            value = getattr(self, name)
            if options is None:
                object.__setattr__(self, name, amount(name, value))
            elif not isinstance(value, str) or value not in options:
                raise InputError(f"{name} {value!r} is unknown; {suggest(value, options)}")
        values = dict(own) | named
        for name in values.keys() - registry.own_defaults().keys():
            known = [*(declared.name for declared in DECLARED), *registry.own_defaults()]
            raise InputError(f"the parameter {name!r} is unknown; {suggest(name, known)}")
        checked = sorted((name, registry.number(name, value)) for name, value in values.items())
        object.__setattr__(self, "own", tuple(checked))

    def __getattr__(self, name: str) -> float:
        try:
            return (registry.own_defaults() | dict(self.own))[name]
        except KeyError:
            raise AttributeError(f"there is no parameter {name!r}") from None

    def parts(self) -> tuple[registry.Part, registry.Part]:
        """The rule and the payoff."""
        return registry.rule[self.choice], registry.payoff[self.payoff]

    def in_use(self, *measures: registry.Part) -> dict[str, Any]:
        """Every value that a simulation, or one of these measures, can read."""
        own = sorted({name for part in (*self.parts(), *measures) for name in part.defaults})
        return {name: getattr(self, name) for name in (*(d.name for d in DECLARED), *own)}
