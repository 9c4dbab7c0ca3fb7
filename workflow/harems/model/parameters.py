"""The parameters that all animals of a population share.

Each is declared here alone. The config, sweeps, `harems simulate`, the tables, the figures' labels
and the `p` of step.py follow these fields.
"""

from collections import namedtuple
from dataclasses import dataclass, field, fields
from functools import wraps
from typing import TYPE_CHECKING, Any, cast

from harems.errors import InputError, suggest
from harems.model import registry, step
from harems.model.checks import amount


def _declare(default: Any, meaning: str, symbol: str | None = None, options: Any = None) -> Any:
    """A field of Parameters, whose value is one of `options`, or else a number from 0 up."""
    about = {"meaning": meaning, "symbol": symbol, "options": options}
    return field(default=default, metadata=about)


@dataclass(frozen=True)
class Parameters:
    """The defaults are the paper's, and docs/model.md explains each.

    The parameters that an extension declares are keywords and attributes too. `own` holds them.

    Raises:
        InputError: If a cost is negative or not finite, or a name is unknown.
    """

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
    eta_on: str = _declare(
        "males",
        "whether only other males cost the penalty, or living alone too",
        options=("males", "all"),
    )
    own: tuple[tuple[str, float], ...] = ()

    if TYPE_CHECKING:

        def __init__(self, *ordered: Any, **named: Any) -> None: ...

    def __post_init__(self) -> None:
        for declared in DECLARED:
            name, options = declared.name, declared.metadata["options"]
            value = getattr(self, name)
            if options is None:
                object.__setattr__(self, name, amount(name, value))
            elif not isinstance(value, str) or value not in options:
                raise InputError(f"{name} {value!r} is unknown; {suggest(value, options)}")
        added = dict(self.own)
        unknown = sorted(added.keys() - registry.added_defaults().keys())
        if unknown:
            name = unknown[0]
            known = [*(declared.name for declared in DECLARED), *registry.added_defaults()]
            raise InputError(f"the parameter {name!r} is unknown; {suggest(name, known)}")
        checked = sorted(
            (name, registry.finite_number(name, value)) for name, value in added.items()
        )
        object.__setattr__(self, "own", tuple(checked))

    def __getattr__(self, name: str) -> float:
        try:
            return (registry.added_defaults() | dict(self.own))[name]
        except KeyError:
            raise AttributeError(f"there is no parameter {name!r}") from None

    @property
    def eta_alone(self) -> float:
        """What a female with a male pays to live alone."""
        return self.eta if self.eta_on == "all" else 0.0

    def parts(self) -> tuple[registry.Part, registry.Part]:
        """The rule and the payoff."""
        return registry.rule[self.choice], registry.payoff[self.payoff]

    def in_use(self, *measures: registry.Part) -> dict[str, Any]:
        """Every value that a simulation, or one of these measures, can read."""
        added = sorted({name for part in (*self.parts(), *measures) for name in part.defaults})
        built_in = [declared.name for declared in DECLARED]
        return {name: getattr(self, name) for name in built_in + added}


DECLARED = tuple(each for each in fields(Parameters) if each.metadata)
COSTS = tuple(declared.name for declared in DECLARED if declared.metadata["options"] is None)
SYMBOLS = {declared.name: declared.metadata["symbol"] or declared.name for declared in DECLARED}
# The `p` of compiled code, which takes numbers alone.
Costs: Any = cast(Any, namedtuple)("Costs", (*COSTS, "eta_alone"))
registry.RESERVED.update(dir(Parameters))
_dataclass_init = Parameters.__init__


@wraps(_dataclass_init)
def _init_with_added_keywords(self: Parameters, *ordered: Any, **named: Any) -> None:
    """A dataclass takes only its fields, so gather an extension's parameters into `own`."""
    added = {name: named.pop(name) for name in named.keys() - self.__dataclass_fields__.keys()}
    if added:
        named["own"] = dict(named.get("own", ())) | added
    _dataclass_init(self, *ordered, **named)


Parameters.__init__ = _init_with_added_keywords  # type: ignore[method-assign]
