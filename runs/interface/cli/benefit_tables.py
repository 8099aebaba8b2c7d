"""How `bendpoint benefit` lays out its answers for people."""

from typing import TYPE_CHECKING, Any

from .options import Format
from .output import Rows, print_note, print_table

if TYPE_CHECKING:
    from ...calculator.answers import Answer

STYLES = dict.fromkeys(["pia", "own_pia", "family_maximum"], ",.2f") | dict.fromkeys(
    ["aime", "benefit"], ",.0f"
)
_FIGURES = {
    "report": "the Trustees Report's own estimates",
    "announced": "the 2025 wage index and December 2026 COLA as announced, then the report's growth rates",
}
_PLANS = {"given": "With the claims given", "best": "With the best claims"}
_CLAIMS = {
    "claim": "the worker claims",
    "spouse_claim": "the spouse claims",
    "survivor_claim": "as a survivor",
}
_YEARS_SHOWN = 30  # `--table income` has them all


def print_answers(found: list["Answer"]) -> None:
    if "steps" in found[0]:
        _print_one_worker(found)
    else:
        _print_many_workers(found)


def _print_one_worker(found: list["Answer"]) -> None:
    for answer in found:
        title = f"{answer['scenario']}: the benefit for {answer['benefit_month']}"
        title += ", an approximation" * answer["approximate"]
        print_table(
            Rows(["Step", "Value", "How"], [[*step.values()] for step in answer["steps"]]),
            Format.table,
            title,
        )
    if len(found[0]["household"]) > 1:
        _print_household(found)
    by_month: dict[tuple[str, str], dict[str, Any]] = {}
    for answer in found:
        for row in answer["claiming_ages"]:
            cell = f"${row['benefit']:,} (${row['benefit_2026_dollars']:,})"
            by_month.setdefault((row["month"], row["age"]), {})[answer["scenario"]] = cell
    names = [answer["scenario"] for answer in found]
    rows = [[age, month, *map(cells.get, names)] for (month, age), cells in sorted(by_month.items())]
    if rows:
        title = "First monthly benefit by claiming age (and in 2026 dollars)"
        print_table(Rows(["Age", "Month", *names], rows), Format.table, title)
        print_note("Delayed credits earned in the year of claiming are added the next January, or at 70.")
        print_note("--table claiming_months gives every month.\n")
    if "lifetime" in found[0]:
        _print_income(found)
        _print_lifetime(found)


def _print_household(found: list["Answer"]) -> None:
    headings = {"own_benefit": "Own", "family_benefit": "Family", "benefit": "Total"}
    if any(row["after_earnings_test"] != row["benefit"] for answer in found for row in answer["household"]):
        headings["after_earnings_test"] = "After the earnings test"
    for answer in found:
        members = answer["household"]
        rows = [[row["member"], row["kind"].replace("_", " "), *map(row.get, headings)] for row in members]
        rows.append(["all", "", *(sum(row[name] for row in members) for name in headings)])
        title = f"{answer['scenario']}: the household's benefits for {answer['benefit_month']}"
        styles = dict.fromkeys(headings.values(), ",.0f")
        print_table(Rows(["Member", "Paid as", *headings.values()], rows), Format.table, title, styles)


def _print_income(found: list["Answer"]) -> None:
    by_year: dict[tuple[int, int], dict[str, int]] = {}
    for answer in found:
        for row in answer["income"]:
            column = f"{answer['scenario']}\n{row['basis']}"
            by_year.setdefault((row["year"], row["age"]), {})[column] = row["benefits_2026_dollars"]
    columns = list(dict.fromkeys(column for cells in by_year.values() for column in cells))
    rows = [
        [*when, *map(cells.get, columns)] for when, cells in sorted(by_year.items()) if any(cells.values())
    ]
    title = "The household's yearly benefits in 2026 dollars, with no death but those given"
    shown = Rows(["Year", "Age", *columns], rows[:_YEARS_SHOWN])
    print_table(shown, Format.table, title, dict.fromkeys(columns, ",.0f"))


def _print_lifetime(found: list["Answer"]) -> None:
    """A column for each scenario and basis."""
    columns: dict[str, dict[tuple[str, str], str]] = {}
    for answer in found:
        for row in answer["lifetime"]:
            cells, plan = columns.setdefault(f"{answer['scenario']}\n{row['basis']}", {}), _PLANS[row["plan"]]
            cells[plan, ""] = f"{row['pv_benefits']:,}"
            for name in filter(row.get, _CLAIMS):
                cells[plan, name] = f"{row[name]} at {row[f'{name}_age']}"
    keys = dict.fromkeys(key for cells in columns.values() for key in cells)
    rows = [
        [f"  {_CLAIMS[name]}" if name else plan, *(cells.get((plan, name)) for cells in columns.values())]
        for plan, name in keys
    ]
    print_table(Rows(["", *columns], rows), Format.table, "Expected lifetime benefits in 2026 dollars")


def _print_many_workers(found: list["Answer"]) -> None:
    columns = ["id", "scenario", "benefit_month", "insured", "aime", "pia", "family_maximum", "benefit"]
    rows = [
        [*map(answer.get, columns), " + ".join(f"{relative['benefit']:,}" for relative in answer["family"])]
        for answer in found
    ]
    print_table(Rows([*columns, "family"], rows), Format.table, styles=STYLES)


def print_notes(found: list["Answer"], format: Format) -> None:
    common = set.intersection(*(set(answer["notes"]) for answer in found))
    for note in dict.fromkeys(
        note if note in common or "steps" in answer else f"{answer['id']}: {note}"
        for answer in found
        for note in answer["notes"]
    ):
        print_note(note, format)
    cut = dict.fromkeys(answer["scenario"] for answer in found if answer["basis"] == "payable")
    basis = f"as payable under {' and '.join(cut)}, and otherwise as scheduled" if cut else "as scheduled"
    print_note(
        f"Monthly benefits are {basis}, before the month's earnings test, income tax or Medicare premium.",
        format,
    )
    if "steps" in found[0] and "lifetime" not in found[0]:
        print_note("--lifetime adds yearly income, what is payable, and the best months to claim.", format)
    for figures in dict.fromkeys(answer["figures"] for answer in found):
        print_note(f"Figures: {_FIGURES[figures]}.", format)
    print_note("This is an estimate, not advice. Only SSA can decide a benefit.", format)
