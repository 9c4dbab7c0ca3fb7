"""The questions about a herd, asked of a plain list of sizes.

`import harems` loads this file, so slow libraries are imported only where they are needed.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from harems.errors import InputError, suggest, warn
from harems.field.counting import Counting, checked_share
from harems.field.reading.numbers import MAX_GROUP_SIZE
from harems.model.checks import amounts, whole_number

if TYPE_CHECKING:
    from harems.field.chance import Chance
    from harems.field.comparison import Comparison
    from harems.field.difference import Difference
    from harems.model.run import Recipe

PROGRESS_AFTER_SECONDS = 2


def _group_sizes(sizes: ArrayLike, name: str = "sizes") -> list[int]:
    values = amounts(name, sizes, MAX_GROUP_SIZE)
    if (values % 1).any():
        at = (values % 1).nonzero()[0][0]
        raise InputError(f"{name}[{at}] must be a whole number, not {values[at]:g}")
    if not values.any():
        raise InputError(f"{name} has no groups: all are zero")
    return list(map(int, values[values > 0]))


def _range_of_males(males: object) -> tuple[int, int]:
    if isinstance(males, range) and males:
        males = males[0], males[-1]
    bounds = males if isinstance(males, tuple | list) else [males, males]
    if len(bounds) != 2:
        raise InputError(f"males must be a number or a pair (fewest, most), not {males!r:.60}")
    low, high = (whole_number("males", bound, 1) for bound in bounds)
    if low > high:
        raise InputError(f"males: the bounds are reversed, {low} is above {high}")
    return low, high


def chosen_recipes(
    layers: Sequence[Mapping[str, Any]], names: Sequence[str], males: tuple[int, int]
) -> list["Recipe"]:
    """The named scenarios of these config layers, or else all that allow these males."""
    from harems.study.scenarios import POPULATION_KEYS, configured_scenarios
    from harems.study.settings import load_settings

    settings = load_settings(*layers)
    scenarios = configured_scenarios(settings)
    for base, keys in settings["scenarios"].items():
        if keys.get("sweep", {}).keys() & POPULATION_KEYS:
            warn(
                f'the scenario "{base}" sweeps the numbers of animals, but a comparison always '
                "simulates the numbers of males and females of your census. So the swept numbers "
                "are ignored. Variants that differ only in them are the same model under different "
                "names, and any difference between their results is noise."
            )
    scenario_names = dict.fromkeys(
        name for scenario in scenarios for name in (scenario.base, scenario.name)
    )
    for name in names:
        if not isinstance(name, str) or name not in scenario_names:
            raise InputError(f"there is no scenario {name!r}; {suggest(name, scenario_names)}")
    if names:
        return [s.recipe for s in scenarios if {s.name, s.base} & set(names)]
    recipes = [scenario.recipe for scenario in scenarios]
    fitting = [r for r in recipes if all(r.R.fits(n) and r.sigma.fits(n) for n in males)]
    if fitting and (others := [recipe.name for recipe in recipes if recipe not in fitting]):
        warn(f"left out for listing another number of males: {', '.join(others)}")
    return fitting or recipes


@contextmanager
def progress(censuses: int) -> Iterator[Callable[[float], object]]:
    """A bar on standard error, if that is a terminal and the work has lasted a while."""
    from tqdm import tqdm

    with tqdm(
        total=censuses,
        delay=PROGRESS_AFTER_SECONDS,
        miniters=0,
        leave=False,
        disable=None,
        bar_format="{percentage:3.0f}%|{bar}| {elapsed}, about {remaining} left",
    ) as bar:
        # Rounding could take the shares past the total, which tqdm warns of.
        yield lambda done: bar.update(done * (1 - 1e-9))


def chance(sizes: ArrayLike, *, seed: int = 0, young: float | None = None) -> "Chance":
    """Is this herd more unequal, or more even, than chance would make it?

    Chance drops the same females at random into the same number of groups, leaving none empty.

    Args:
        sizes: The number of females in each group. Zeros are no groups, and are left out.
        seed: Fixes the random draws.
        young: The young per female, from 0 to 1, if `sizes` include them.

    Returns:
        `.gini`, the Group Gini; `.chance_gini`, its mean by chance; `.chance_p` and
        `.chance_p_even`, how often chance gives at least and at most `.gini`; `.chance_low` and
        `.chance_high`, the range that holds 95% of chance's Ginis, outside which the herd differs
        from chance; and, for an unequal herd without `young`, `.chance_p_if_young`. All are NaN
        for a single group.

    Raises:
        InputError: If `sizes` is not a flat list of whole numbers, none negative, not all zero.
    """
    from harems.field.chance import against_chance

    young = None if young is None else checked_share("young", young)
    return against_chance(_group_sizes(sizes), whole_number("seed", seed, 0), young=young)


def gini_difference(sizes: ArrayLike, reference: ArrayLike) -> "Difference":
    """Do these two herds differ in how unequal their harems are?

    Each Gini is corrected for its n groups by n / (n - 1). The interval is Welch's, from the
    jackknife's variance of each, and can be trusted from 8 groups in each herd. Larger harems are
    more even by chance alone, so herds may differ merely because their mean sizes do.

    Args:
        sizes: The number of females in each group. Zeros are no groups, and are left out.
        reference: The same, for the herd to compare with.

    Returns:
        `.difference`, the corrected Gini of `sizes` minus that of `reference`; `.low` and `.high`,
        its 95% interval; and `.p`, two-sided. The last three are NaN if a herd has fewer than three
        groups, or if the jackknife finds no variance, as when each herd's groups have one size.

    Raises:
        InputError: If either is not a flat list of whole numbers, none negative, not all zero.
    """
    from harems.field.difference import difference_between

    return difference_between(_group_sizes(sizes), _group_sizes(reference, "reference"))


def compare(
    sizes: ArrayLike,
    males: int | tuple[int, int],
    scenarios: str | Sequence[str] | Mapping[str, Any] | None = None,
    *,
    runs: int | None = None,
    seed: int | None = None,
    young: float | None = None,
    seen: float = 1.0,
) -> "Comparison":
    """Does the model fit this herd?

    Each scenario, and random choice, is simulated with the herd's numbers of animals. It fits
    unless the herd's number of harems and Gini, taken together, lie further out than 95% of its
    own states do.

    Args:
        sizes: The number of females in each group of one survey of one population. Zeros are no
            groups, and are left out.
        males: All males: one per group, plus the bachelors. Or a range, (fewest, most).
        scenarios: Names of the paper's scenarios, or a mapping as under a config's `scenarios`,
            such as {"mine": {"R": 50, "eta": 4}}. By default, the paper's six.
        runs: Runs per scenario and number of males. By default 200, or fewer for a large herd.
        seed: The master seed. By default, the paper's config's.
        young: The young per female, from 0 to 1, if `sizes` include them.
        seen: The share of all harems that `sizes` holds. `males` includes those of the others.

    Returns:
        `.verdict`, a sentence; `.summary`, a DataFrame with a row per scenario and number of
        males tried, where `fits` is the answer; and `.sizes`, the groups of each size.

    Raises:
        InputError: If an argument is wrong, there are fewer males than groups, or the population
            is too large.
    """
    from harems.field import comparison

    observed, bounds = _group_sizes(sizes), _range_of_males(males)
    counting = Counting(
        0.0 if young is None else checked_share("young", young), checked_share("seen", seen)
    )
    runs = None if runs is None else whole_number("runs", runs, 1)
    layer: dict[str, Any] = {} if seed is None else {"seed": whole_number("seed", seed, 0)}
    if isinstance(scenarios, Mapping):
        layer["scenarios"], scenarios = scenarios, None
    if not isinstance(scenarios, Sequence | None):
        raise InputError(f"scenarios must be names or a mapping, not {scenarios!r:.60}")
    names = [scenarios] if isinstance(scenarios, str) else scenarios or []
    recipes = chosen_recipes([layer], names, bounds)
    with progress(1) as advance:
        return comparison.compare(observed, bounds, recipes, runs, advance, counting)
