"""A plan that reads households: a cap on what a married couple draws in a year."""

from typing import Any

import numpy as np

from bendpoint.runs import Plan


class CouplesCap(Plan):
    name = "couples-cap"

    @classmethod
    def applies(cls, rules: Any) -> bool:
        return bool(rules.example_couples_cap.any())

    def deal(self, members: Any) -> None:
        """Each spouse gives up the excess in proportion to their own benefit."""
        if cap := self.books.rules.example_couples_cap[members.year] * self.books.economy.awi[members.year]:
            together = members.benefit + members.benefit[members.spouse]
            share = np.where(members.spouse >= 0, 1 - cap / np.maximum(together, cap), 0)
            members.transfer("beneficiaries", "oasi", "benefit_offset", share * members.benefit)
