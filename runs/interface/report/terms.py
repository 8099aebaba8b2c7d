"""A provision's terms in sentences, made from its rules and from the defaults that it leaves in force."""

from collections.abc import Iterator, Sequence

from ....calibration.support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR
from ....institutions.rules import Change, Rule, catalog, current_law
from ....institutions.rules.mechanisms import Terms, has_effect, is_detail, terms_of
from ....institutions.rules.rule import INDEXES
from ...scenarios.listing import value_in
from ..tables.finances import BILLION

MOST_STEPS_TOLD = 6
_ABBREVIATIONS = {"pia", "cola", "cpi", "di", "gdp", "ssi", "aime"}
_SPANS = {"years": "years", "age": "years", "months": "months"}
_DATING = {"eligibility year": " for those who become eligible", "birth year": " for those born"}
_INDEXING: dict[str, str] = dict(
    zip(INDEXES, ["grows with wages", "grows with prices", "stays fixed in dollars"], strict=True)
)


def rule_words(name: str) -> str:
    words = " ".join(word.upper() if word in _ABBREVIATIONS else word for word in name.split("_"))
    return words[0].upper() + words[1:]


def leading_rule(changes: Sequence[Change]) -> str:
    """The first that does more than qualify another."""
    return min((change.rule for change in changes), key=is_detail)


def rule_sentences(changes: Sequence[Change]) -> Iterator[str]:
    """In the catalog's order. A detail is dated only where it starts later than the rest."""
    terms = terms_of(changes)
    first_year = min((each.year for each in changes if catalog()[each.rule].follows_the_years), default=0)
    for name, rule in catalog().items():
        if len(steps := terms.get(name, [])) > MOST_STEPS_TOLD:
            yield f"{_subject(rule)} follows a path of its own from {steps[0].year}."
        elif steps:
            for place, step in enumerate(steps):
                is_undated = is_detail(name) and (step.year, step.phase_in) == (first_year, 1)
                yield f"{_sentence(rule, step, not place)}{'' if is_undated else _when(rule, step)}."
        elif _is_default_in_use(rule, terms):
            usual = Change(
                name, first_year, value_in(current_law(), name, max(first_year, FIRST_PROJECTED_YEAR))
            )
            yield f"{_sentence(rule, usual, False)} (by default)."


def _is_default_in_use(rule: Rule, terms: Terms) -> bool:
    """A number that is 0 is a further term that the provision does not have."""
    is_set = bool(rule.choices) or current_law().series[rule.name][-1] != 0
    is_law = not rule.assumption and not rule.name.startswith("response_")
    return is_set and is_law and is_detail(rule.name) and has_effect(rule.name, terms)


def _subject(rule: Rule) -> str:
    return (
        rule.says
        if isinstance(rule.says, str) and rule.says and "{}" not in rule.says
        else rule_words(rule.name)
    )


def _sentence(rule: Rule, step: Change, is_first: bool) -> str:
    if not isinstance(rule.says, str):
        return rule.says[str(step.value)]
    if rule.choices:
        verb = _INDEXING[str(step.value)] if rule.choices == INDEXES else f"is \u201c{step.value}\u201d"
        return f"{_subject(rule)} {verb}"
    if isinstance(step.value, str):  # a share of a dollar amount
        way = "falls" if step.value.startswith("-") else "rises"
        return f"{_subject(rule)} {way} by {step.value.lstrip('+-')}"
    before = float(value_in(current_law(), rule.name, max(step.year, FIRST_PROJECTED_YEAR)))
    if "{}" in rule.says and (not step.add or (is_first and before == 0)):
        return rule.says.format(_amount(rule, step.value)) if step.value or is_first else "That ends"
    if step.add:
        return f"{_subject(rule)} {'falls' if step.value < 0 else 'rises'} by {_size(rule, abs(step.value))}"
    if not is_first or before in (0, step.value):
        return f"{_subject(rule)} is {_amount(rule, step.value)}"
    way = "falls" if step.value < before else "rises"
    return f"{_subject(rule)} {way} from {_amount(rule, before)} to {_amount(rule, step.value)}"


def _when(rule: Rule, step: Change) -> str:
    if rule.dated_by == "whole run" or (rule.dated_by, step.year, step.phase_in) == (
        "birth year",
        FIRST_COHORT,
        1,
    ):
        return ""
    who = _DATING.get(rule.dated_by, "")
    if step.phase_in == 1:
        return f"{',' * bool(who)}{who} from {step.year}"
    return f", in equal steps{who} over {step.year}\u2013{step.year + step.phase_in - 1}"


def _size(rule: Rule, change: float) -> str:
    number = _amount(rule, change).removesuffix("%")
    unit = "percentage points" if rule.unit.startswith("fraction") else _SPANS.get(rule.unit, "")
    return f"{number} {unit.removesuffix('s') if number == '1' else unit}".strip()


def _amount(rule: Rule, value: float) -> str:
    if rule.unit.startswith("fraction"):
        return f"{100 * value:.4g}%"
    if rule.is_dollars:
        return f"${value / BILLION:,.6g} billion" if abs(value) >= BILLION else f"${value:,.0f}"
    if rule.unit.startswith("multiple of"):
        return f"{100 * value:.4g}% {rule.unit.removeprefix('multiple ')}"
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.5g}"
