"""The example workers' section."""

from collections.abc import Sequence

from ...results.comparison.effects import BIRTH_DECADE
from ..tables.workers import generations_table, workers_table
from .document import Section
from .views import Compared, dollar_year, named


def examples_section(comparisons: Sequence[Compared]) -> Section:
    """With no reform, the one comparison is of the baseline with itself."""
    tables = []
    for each in comparisons:
        examples = each.table("worker_examples")
        own = workers_table(examples, BIRTH_DECADE, dollar_year(each.reform)), generations_table(examples)
        tables += [named(table, each, comparisons) for table in own]
    text = "These are the Chief Actuary's example workers. Benefits are before income tax."
    return Section("Example workers", [text], tables=tables)
