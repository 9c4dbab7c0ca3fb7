"""How often the census interval holds the true Gini."""

import numpy as np
from scipy import stats

from harems.field.census import Census
from harems.field.estimate import estimate

CENSUSES = 2000
GROUPS = (10, 20, 50, 200)
SIZES = np.arange(1, 200)
DISTRIBUTIONS = {
    "1 + Poisson, mean 5": stats.poisson(4, loc=1),
    "geometric, mean 5": stats.geom(0.2),
}


def table() -> str:
    generator = np.random.default_rng(0)
    rows = [["Sizes", *(f"{groups} groups" for groups in GROUPS)], ["---"] * (1 + len(GROUPS))]
    for name, distribution in DISTRIBUTIONS.items():
        chance = distribution.pmf(SIZES)
        true = chance @ np.abs(SIZES[:, None] - SIZES) @ chance / (2 * distribution.mean())
        rows.append([name])
        for groups in GROUPS:
            censuses = distribution.rvs((CENSUSES, groups), random_state=generator).tolist()
            found = [estimate(Census(sizes), seed) for seed, sizes in enumerate(censuses)]
            rows[-1].append(f"{np.mean([e.ci_low <= true <= e.ci_high for e in found]):.0%}")
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


if __name__ == "__main__":
    print(table())
