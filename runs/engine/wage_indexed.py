"""What a scenario would pay without its price indexing, which guarantees and tables measure against."""

from weakref import WeakKeyDictionary

from ...agents.cohort import Rolls
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...institutions.finance.books import Books
from ...institutions.law import Law, law_table
from ...institutions.rules import Change, Rules
from ...institutions.rules.rule import ALWAYS
from .past import opening_rolls

WAGE_INDEXED = (Change("pia_deflation", ALWAYS, "no"), Change("price_indexing", ALWAYS, 0))


def follows_prices(rules: Rules) -> bool:
    return bool(rules.pia_deflation.any() or rules.price_indexing.any())


class _Shadow:
    """The same people under the wage-indexed formula. Their years are stepped only when asked for."""

    def __init__(self, rolls: Rolls, books: Books) -> None:
        self._rules, self._next_year = books.rules, FIRST_PROJECTED_YEAR
        if len(rolls.world.stated):  # a household's, which has no opening state
            self.rolls = Rolls(_law(books), rolls.lives, rolls.world.stated)
            self._next_year = min(self._next_year, self.rolls.first_review_year - 2)
        else:
            self.rolls = opening_rolls(
                _law(books), rolls.lives, rolls.world.income_law, keeps_history=rolls.keeps_history
            )

    def step_through(self, year: int, books: Books) -> None:
        if self._rules is not books.rules:
            self._rules, self.rolls.law[self._next_year :] = books.rules, _law(books)[self._next_year :]
            self.rolls.reassess_everyone(self._next_year)
        for each in range(self._next_year, year + 1):
            self.rolls.step(each)
        self._next_year = max(self._next_year, year + 1)


_shadows: WeakKeyDictionary[Rolls, _Shadow] = WeakKeyDictionary()


def wage_indexed(rolls: Rolls, books: Books, year: int) -> Rolls:
    """These rolls as they would stand without price indexing, stepped at least through `year`."""
    if not follows_prices(books.rules):
        return rolls
    if rolls not in _shadows:
        _shadows[rolls] = _Shadow(rolls, books)
    _shadows[rolls].step_through(year, books)
    return _shadows[rolls].rolls


def _law(books: Books) -> Law:
    return law_table(books.rules.changed(*WAGE_INDEXED), books.economy)
