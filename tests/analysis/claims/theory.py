"""Cases for the claims of the mean-field analysis, and those about single choices."""

import pandas as pd

from tests.analysis.claims.cases import NO, PARTLY, YES, along, cases, parts, when
from tests.helpers.invented import results_of


def _curve(varied, value, **columns):
    return pd.DataFrame({"varied": varied, "value": value} | columns)


@cases(
    parts(last=(-0.001, 0), second=(-0.499, -0.5)),
    evidence=when("-0.900 to -0.100", last=-0.1, second=-0.3),
)
def bachelors_lower_payoff(last, second):
    curves = [
        _curve("c", 2, numerical_bachelor_slope=[-0.5, second, last]),
        _curve("beta", 2, numerical_bachelor_slope=[-0.9, -0.6, -0.4]),
    ]
    return results_of(mean_field=curves)


def _formula_off(varied, error):
    """At one point of one curve, the numerical root is `error` above the formula."""
    curves = [
        _curve(
            name,
            2,
            printed_threshold=[15, 0],
            numerical_threshold=[15, error if name == varied else 0],
        )
        for name in ("none", "beta", "sigma", "c")
    ]
    return results_of(mean_field=curves)


@cases(
    along("error", {1e-6: YES, 1.01e-6: NO, -1e-6: YES, -1.01e-6: NO}),
    along("varied", {"beta": NO, "sigma": NO, "c": YES}),
    evidence=when("5 of 6"),
)
def threshold_formula(error=1, varied="none"):
    return _formula_off(varied, error)


@cases(
    along("error", {1e-6: YES, 1.01e-6: NO, -1e-6: YES, -1.01e-6: NO}),
    when(YES, varied="beta"),
    evidence=when("2.5"),
)
def threshold_formula_any_c(error=2.5, varied="c"):
    return _formula_off(varied, error)


@cases(
    parts(last_fall=(0.01, 0), last_rise=(0.01, 0)),
    along("last_fall", {1.99: YES, 2: PARTLY}),
    evidence=when("12.0 to 21.0 at c = 0.9 … 13.0 to 6.0 at c = 1.1"),
)
def threshold_shape(last_fall=1, last_rise=1):
    """The fall before the last is 2."""
    curves = [
        _curve("c", 0.5, numerical_threshold=[1, 2, 3, 4]),
        _curve("c", 0.9, numerical_threshold=[12, 17, 20, 20 + last_rise]),
        _curve("c", 1.1, numerical_threshold=[13, 9, 7, 7 - last_fall]),
        _curve("c", 5, numerical_threshold=[9, 5, 3, 2]),
        _curve("beta", 2, numerical_threshold=[7, 7, 7, 7]),
    ]
    return results_of(mean_field=curves)


@cases(
    parts(harassed=(14.99, 15), weak=(14.99, 15)),
    evidence=when("15.0 … 7.5 at β = 2 … 5.0 at σ = 0.5", harassed=7.5, weak=5),
)
def threshold_shift(harassed, weak):
    roots = [
        ("none", 1, 15),
        ("beta", 0.5, 30),
        ("beta", 2, harassed),
        ("sigma", 0.5, weak),
        ("sigma", 2, 35),
    ]
    curves = [
        _curve(varied, value, numerical_threshold=[root - 1, root + 1])
        for varied, value, root in roots
    ]
    return results_of(mean_field=curves)


@cases(
    parts(if_negative=(0, 0.0001), if_positive=(0, 0.0001)),
    evidence=when("0.02 … -3.0 … 0.07 … 41.0", if_negative=0.02, if_positive=0.07),
)
def eq3_zero_for_worst(if_negative, if_positive):
    rows = [("printed", 41, if_positive), ("printed", -3, if_negative), ("solitary", 1, 0.5)]
    columns = ["choice", "worst_offer", "worst_probability"]
    return results_of(single_choices=pd.DataFrame(rows, columns=columns))


@cases(
    along("probability", {1e-9: YES, 0: NO}),
    evidence=when("5,000 … 0.004", probability=0.004),
)
def no_upper_limit(probability):
    rows = [("solitary", 10, 0.1), ("solitary", 5000, probability), ("printed", 9000, 0)]
    return results_of(single_choices=pd.DataFrame(rows, columns=["choice", "size", "probability"]))
