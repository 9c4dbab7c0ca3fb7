"""Small populations on a coarse lattice, so that ties are common."""

from hypothesis import strategies as st

from harems import Parameters
from tests.helpers.reference import RULES

parameters = st.builds(
    Parameters,
    H=st.sampled_from([0, 5, 40]),
    beta=st.sampled_from([0, 1, 4.5]),
    c=st.sampled_from([0, 0.25, 1, 3]),
    eta=st.sampled_from([0, 0, 2, 30]),
    choice=st.sampled_from(RULES),
    eta_on=st.sampled_from(["males", "all"]),
)


@st.composite
def populations(draw):
    """Sizes, qualities, and a number of females that may leave some single."""
    males = draw(st.integers(1, 9))
    sizes = draw(st.lists(st.sampled_from([0, 0, 1, 1, 2, 3, 7]), min_size=males, max_size=males))
    quality = draw(
        st.lists(st.sampled_from([0, 3, 20, 20, 21.5, 500]), min_size=males, max_size=males)
    )
    return sizes, quality, max(1, sum(sizes) + draw(st.integers(0, 2)))
