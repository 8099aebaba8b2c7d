"""The best years of a record, against sorting it."""

import numpy as np
import pytest

from bendpoint.calibration.support.structs import dtype_of, new_table
from bendpoint.institutions.benefits.best_years import BestYears, add_to_best, choose_best


@pytest.mark.parametrize(("worked", "count"), [(0, 35), (3, 2), (20, 35), (33, 35), (41, 35), (45, 40)])
def test_years_that_are_added_one_by_one_give_the_total_of_the_highest(worked, count):
    random, best = np.random.default_rng(worked), new_table(dtype_of(BestYears), 1)[0]
    career = random.integers(1, 1000, worked).astype(float)
    for _ in range(30):
        if best.known == 0:
            choose_best(career.copy(), len(career), count, best)
        career = np.append(career, random.integers(1, 1500))
        add_to_best(career[-1], best)
        assert best.total == np.sort(career)[-count:].sum()
