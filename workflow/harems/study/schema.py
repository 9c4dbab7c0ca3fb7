"""Every setting, once: its type, limits, meaning and default. The defaults are the paper's."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, ClassVar, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
    create_model,
    model_validator,
)
from pydantic_core import PydanticCustomError

from harems.errors import InputError, suggest
from harems.model import registry
from harems.model.checks import MAX_ANIMALS, MAX_PARAMETER
from harems.model.parameters import COSTS, DECLARED
from harems.study.config_errors import in_one_line

Settings = dict[str, Any]


def _as_numbers(value: Any) -> Any:
    """Values nested in --config arrive as text, as does 1e3 in YAML. Whole ones become int."""
    if isinstance(value, Mapping):
        return {key: _as_numbers(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_numbers(item) for item in value]
    if isinstance(value, str):
        with suppress(ValueError):
            value = int(value) if re.fullmatch(r"[+-]?\d+", value) else float(value)
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return int(value) if is_whole else value


def _number(kind: type, **limits: Any) -> Any:
    if kind is float:
        limits["allow_inf_nan"] = False
    checked = Field(strict=True, **limits)
    return Annotated[kind, checked, BeforeValidator(_as_numbers), AfterValidator(_as_numbers)]


def _distinct(values: list[Any]) -> list[Any]:
    if len(set(map(repr, values))) < len(values):
        raise ValueError(f"lists a value twice: {values!r:.60}")
    return values


def _distinct_list_of(item: Any, least: int = 1) -> Any:
    return Annotated[list[item], Field(min_length=least), AfterValidator(_distinct)]


def _either(single: Any, listed: Any, mapped: Any = None) -> Any:
    """A value, a list or a mapping. Its shape picks the type, so an error speaks of that alone."""

    def shape(value: Any) -> str:
        if isinstance(value, list | tuple):
            return "<list>"
        return "<map>" if mapped and isinstance(value, Mapping) else "<one>"

    union: Any = Annotated[single, Tag("<one>")] | Annotated[listed, Tag("<list>")]
    if mapped:
        union |= Annotated[mapped, Tag("<map>")]
    return Annotated[union, Discriminator(shape)]


def key(meaning: str, default: Any = None) -> Any:
    """Declare a config key. If it has no default and is left out, the settings lack it."""
    return Field(default, description=meaning, validate_default=default is not None)


def parameter_keys() -> list[str]:
    return [*(declared.name for declared in DECLARED), *registry.added_defaults()]


class Section(BaseModel):
    """A mapping of known keys. It validates to a plain dict."""

    model_config = ConfigDict(coerce_numbers_to_str=True, extra="forbid", defer_build=True)
    keeps_order: ClassVar[bool] = False

    @model_validator(mode="wrap")
    @classmethod
    def _as_dict(cls, written: Any, validate: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        if cls.model_config["extra"] == "allow":  # It takes the parameters of extensions too.
            known += registry.added_defaults()
        for name in written if isinstance(written, Mapping) else ():
            if name not in known:
                hint = suggest(name, known)
                if cls is Config and name in parameter_keys():
                    hint = "it belongs under 'parameters' or in a scenario"
                raise PydanticCustomError(
                    "unknown", "unknown key; {hint}", {"hint": hint, "key": name}
                )
        found = {name.rstrip("_"): value for name, value in validate(written) if value is not None}
        return {name: found[name] for name in written} if cls.keeps_order else found


Whole: Any = _number(int, ge=0)
Count: Any = _number(int, ge=1, le=MAX_ANIMALS)
Steps: Any = _number(int, ge=1)
Samples: Any = _number(int, ge=2, le=100_000)
Amount: Any = _number(float, ge=0, le=MAX_PARAMETER)
Amounts: Any = _distinct_list_of(Amount, 0)
Positive: Any = _number(float, gt=0, le=MAX_PARAMETER)
Positives: Any = _distinct_list_of(Positive, 0)
Text: Any = Annotated[str, Field(min_length=1)]
Texts: Any = _either(Text, list[Text])
Selection: Any = _either(str, _distinct_list_of(str, 0))
Trait: Any = Annotated[Any, BeforeValidator(_as_numbers)]  # Trait.parse checks it.
Population: Any = Annotated[list[Count], Field(min_length=2, max_length=2)]
Populations: Any = _distinct_list_of(Population)


class Range(Section):
    from_: Count = Field(alias="from")
    to: Count
    step: Count = key("1 if left out.")


Counts: Any = _distinct_list_of(Count)
Axis: Any = _either(Count, Counts, Range)
Initial: Any = _either(str, list[Whole])


def _of_parameters(name: str, each: Any = lambda kind: kind, defaults: bool = False) -> Any:
    """A key for each field of Parameters. Those that extensions declare are numbers."""

    class Open(Section):
        model_config = ConfigDict(extra="allow", defer_build=False)
        __pydantic_extra__: dict[str, each(_number(float))]  # type: ignore[valid-type]

    keys: Any = {
        field.name: (
            each(Amount if field.name in COSTS else str),
            key(field.metadata["meaning"], field.default if defaults else None),
        )
        for field in DECLARED
    }
    return create_model(name, __base__=Open, **keys)


SharedParameters: Any = _of_parameters("Parameters", defaults=True)
ScenarioParameters: Any = _of_parameters("ScenarioParameters")
SweptParameters: Any = _of_parameters("SweptParameters", _distinct_list_of)
Traits: Any = _distinct_list_of(Trait)


class Sweep(SweptParameters):  # type: ignore[misc]
    keeps_order = True  # The first key is the axis of the sweep's figure.
    R: Traits = key("Resources.")
    sigma: Traits = key("Effectiveness.")
    males: Counts = key("Numbers of males, compared at each number of females.")
    females: Counts = key("Numbers of females, compared at each number of males.")
    populations: Populations = key("Pairs [males, females], compared as wholes.")


class ScenarioKeys(ScenarioParameters):  # type: ignore[misc]
    R: Trait = key("Resources: a number, one per male, or {distribution: [a, b]}.")
    sigma: Trait = key("Effectiveness of a male, in the same forms; 1 if left out.")
    males: Axis = key("In place of the study's.")
    females: Axis = key("In place of the study's.")
    populations: Populations = key("Pairs [males, females] to run in place of a grid.")
    realizations: Count = key("In place of the study's.")
    steps: Steps = key("In place of the study's.")
    burn_in: Whole = key("In place of the study's.")
    initial: Initial = key("single, one_harem, even, random, or a list of each male's females.")
    batch: Literal["run", "cell", "scenario"] = key("In place of the study's.")
    sweep: Sweep = key("Lists of values. Each combination becomes a scenario.")


Harems: Any = Annotated[list[Count], Field(min_length=1, max_length=4)]


class ChoiceNetwork(Section):
    harems: Harems = key("Females in each harem.", [7, 4, 1])
    bachelors: Count = key("Males with no female.", 3)
    quality: Amount = key("Every male's σR.", 20)


class Examples(Section):
    time_series: Populations = key("Fig. 2.", [[20, 80], [60, 90], [20, 20], [100, 50], [100, 20]])
    ecdf: Population = key("Fig. 3.", [50, 100])
    herd: Population = key("The moving picture.", [12, 24])


class SwitchPenalty(Section):
    eta: Amounts = key(
        "Under eta_on: males. 0, the baseline, always runs. Fig. 7 has those below R / (1 + c).",
        [0, 2, 4, 6, 8, 10],
    )
    realizations: Count = key("Runs behind each point of Fig. 7.", 100)
    eta_all: Amounts = key("Under eta_on: all, for the supplement.", [0, 60, 120, 180, 240, 300])
    realizations_all: Count = key("Under eta_on: all, whose effects are small.", 500)
    sex_ratios: Populations = key(
        "Panel A.", [[males, 100 - males] for males in (10, 20, 35, 50, 60, 65, 70, 80, 90)]
    )
    sizes: Populations = key("Panel B.", [[n, n] for n in (10, 15, 25, 35, 50, 65, 80, 100)])


class MeanField(Section):
    R: Positive = key("Resources.", 20)
    H: Amount = key("Cost of the environment.", 5)
    females: Count = key("The largest harem drawn.", 20)
    c: Positives = key("Panel A.", [0.5, 2])
    beta: Positives = key("Panel B.", [2])
    sigma: Positives = key("Panel B.", [0.5])


class Robustness(Section):
    H: Amounts = key("For the robustness check.", [15, 25, 100])
    beta: Amounts = key("For the robustness check.", [0.1, 5])
    c: Amounts = key("For the robustness check.", [0.1, 5])
    eta: Amounts = key("For the penalty check, under eta_on: males.", [4, 10])
    eta_all: Amounts = key("For the penalty check, under eta_on: all.", [120, 300])


Several: Any = _number(int, ge=2)


class LongRuns(Section):
    populations: Populations = key(
        "For the initial_states and convergence checks.",
        [[10, 100], [30, 100], [50, 50], [100, 100], [90, 10]],
    )
    factor: Several = key("The convergence check runs this many times `steps`.", 10)
    choice_population: Population = key("For the harem count under each rule.", [100, 100])
    choice_steps: Several = key("Its length.", 10000)
    choice_realizations: Count = key("Its runs per rule.", 5)


Penalties: Any = _distinct_list_of(Amount)
Doublings: Any = _number(int, ge=2, le=16)


class Explanations(Section):
    eta: Penalties = key("Penalties past those of Fig. 7.", [0, 4, 8, 9, 10, 11, 12, 14, 17, 20])
    eta_populations: Populations = key("Where they run.", [[20, 80], [50, 50], [80, 20]])
    densities: Populations = key(
        "One sex ratio at several sizes.", [[10, 10], [100, 100], [1000, 1000]]
    )
    density_realizations: Count = key("Their runs.", 5)
    sobol_doublings: Doublings = key("Each Sobol design has 2 to this power base points.", 10)


class Appendix(Section):
    draws: Samples = key("Group sizes per sample.", 1000)
    repeats: Samples = key("Samples behind the interval.", 1000)


Mean: Any = _number(float, ge=1, le=1e9)
Spread: Any = _number(float, ge=0, le=1e9)


class FieldRecord(Section):
    species: Text = key("A label.")
    year: Text = key("A label.")
    source: Text = key("A label.")
    mean: Mean = key("Mean group size.")
    sd: Spread = key("Its standard deviation.")
    subtract_male: bool = key("Take 1 off every size.")
    file: Text = key("A census. The keys below are the options of `harems gini`.")
    column: Texts = key("The column of sizes, or several to add up.")
    group: Texts = key("The columns that name a row's group.")
    group_per_column: bool = key("Each column lists one group's members.")
    fill_down: bool = key("A blank group cell takes the label above it.")
    exclude: Texts = key("The labels or headings of groups to leave out.")
    unique: Texts = key("Rows that agree in these columns count once.")
    weight: Text = key("The column that says how many groups a row stands for.")
    by: Texts = key("Columns whose values each get a row of Appendix A.")
    where: Texts = key("Conditions that a row must meet, such as Especie=G.")
    sheet: Text = key("The sheet of a workbook.")
    no_header: bool = key("The file has none, and its columns are numbered from 1.")
    encoding: Text = key("Of a text file, such as cp1250.")
    dates: Literal["dmy", "mdy"] = key("The order of day and month.")


def _uniform(high: int) -> Settings:
    return {"R": {"uniform": [1, high]}, "sigma": {"uniform": [0, 1]}}


Scenarios: Any = Annotated[dict[str, ScenarioKeys], Field(min_length=1)]
Files: Any = Annotated[
    _distinct_list_of(Text, 0), BeforeValidator(lambda x: [x] if isinstance(x, str) else x)
]


class Config(Section):
    seed: Whole = key("The master seed.", 260222139)
    realizations: Count = key("Runs per population.", 20)
    steps: Steps = key("Measured steps per run.", 100)
    burn_in: Whole = key("Steps before those.", 10)
    males: Axis = key("The grid's numbers of males.", {"from": 5, "to": 100, "step": 5})
    females: Axis = key("The grid's numbers of females.", {"from": 5, "to": 100, "step": 5})
    batch: Literal["run", "cell", "scenario"] = key("How many runs share a job.", "run")
    results_dir: Text = key("The folder for runs and tables.", "results")
    figures_dir: Text = key("The folder for figures.", "figures")
    extensions: Files = key("Python files with your own rules, payoffs and measures.", [])
    parameters: SharedParameters = key("For every scenario that does not set its own.", {})
    scenarios: Scenarios = key(
        "The scenarios to run, by name. A config that has this key runs only those it names.",
        {
            "poor_homogeneous": {"R": 20, "sigma": 1},
            "rich_homogeneous": {"R": 500, "sigma": 1},
            "poor_heterogeneous": _uniform(39),
            "rich_heterogeneous": _uniform(999),
            "poor_heterogeneous_20": _uniform(20) | {"batch": "scenario"},
            "rich_heterogeneous_500": _uniform(500) | {"batch": "scenario"},
        },
    )
    figures: Selection = key("The paper's figures to draw, such as [fig04, fig05].", "auto")
    checks: Selection = key("The extra experiments to run, each with its figures.", "auto")
    choice_network: ChoiceNetwork = key("The state drawn in Fig. 1.", {})
    examples: Examples = key("The single runs drawn in Figs. 2 and 3.", {})
    switch_penalty: SwitchPenalty = key("The experiment of Fig. 7.", {})
    mean_field: MeanField = key("The curves of Fig. 9. Each list varies one value from 1.", {})
    robustness: Robustness = key("Values at which the poor homogeneous maps are rerun.", {})
    long_runs: LongRuns = key("The runs that are followed step by step.", {})
    explanations: Explanations = key("For the mechanisms and sensitivity checks.", {})
    appendix: Appendix = key("The synthetic samples of Appendix A.", {})
    field_data: list[FieldRecord] = key("Your own records for Appendix A.", [])


def validated(settings: Mapping[str, Any]) -> Settings:
    """The settings with their defaults and types, or an InputError that names the wrong key."""
    try:
        checked: Any = Config.model_validate(settings)
    except ValidationError as errors:
        raise InputError(in_one_line(errors.errors()[0])) from None
    return dict(checked)
