"""Finding scenarios by the words that people use."""

import re
from collections.abc import Iterable

from ..store.defaults import SCENARIO as CURRENT_LAW
from .definition import Definition

# By how a rule's name begins, what people call what it does.
_EVERYDAY = {
    "taxable_maximum|second_band|employer_maximum|tax_band": "raise lift scrap remove cap ceiling limit "
    "maximum wage base payroll tax rich wealthy high earners",
    "payroll_tax_rate|employe._rate": "raise payroll tax rate fica contribution",
    "cola|cpi": "cola cost of living adjustment inflation cpi",
    "full_retirement_age|retirement_age_longevity": "raise full normal retirement age fra nra later",
    "earliest_": "raise early earliest retirement age eea",
    "minimum_benefit|supplement": "minimum benefit floor poverty poor low earners",
    "benefit_cap|cola_cap": "cap limit benefit",
    "means_test|cola_income_limit": "means test rich wealthy high income",
    "pia_|new_formula|new_bend|yearly_formula": "formula benefit bend point",
    "price_indexing|pia_deflation": "price indexing progressive",
    "benefit_tax": "income tax benefit taxation",
    "spouse|dependant": "spouse spousal wife husband married",
    "survivor|joint_survivor": "widow widower survivor",
    "care_": "caregiver child care parent mother credit",
    "student|child_": "child children student college",
    "earnings_test": "earnings test work working retired",
    "investment_tax|business_tax": "investment capital gains tax rich wealthy",
    "valuation_stock_share": "stock market invest equities",
    "addition|benefit_change_older": "old oldest elderly bump boost increase benefit",
    "public_hires": "state local government public employees teachers",
}
_UNSAID = {"a", "an", "the", "of", "to", "on", "for", "and", "in", "at"}
SHORTEST_BEGINNING = 4  # so that a word is found as it is typed, and "cap" is not "capital"


def ranked(definitions: Iterable[Definition], search: str) -> list[Definition]:
    """Those that have every word, best first. A number only ranks them, unless there is nothing else."""
    wanted = [word for word in _words(search) if word not in _UNSAID]
    needed = [word for word in wanted if not word.isdecimal()] or wanted
    scored = []
    for definition in definitions:
        scores = _scores(definition, wanted)
        if all(scores[word] for word in needed):
            scored.append((sum(scores.values()), definition))
    return [definition for _, definition in sorted(scored, key=lambda each: -each[0])]


def _scores(definition: Definition, wanted: list[str]) -> dict[str, float]:
    rules = [] if definition.name == CURRENT_LAW else sorted(definition.rule_names)
    everyday = [words for starts, words in _EVERYDAY.items() if any(re.match(starts, rule) for rule in rules)]
    names = " ".join([definition.name, *definition.extends])
    texts = [
        (4, f"{names} {names.replace('-', ' ')}"),
        (4 / (1 + len(everyday) / 4), " ".join(everyday)),  # most for a provision that does nothing else
        (2, definition.description.replace("-", " ")),
        (1, " ".join([*rules, *(rule.replace("_", " ") for rule in rules)])),
    ]
    words = [(weight, _words(text)) for weight, text in texts]
    return {word: sum(weight for weight, own in words if _has(own, word)) for word in wanted}


def _has(words: list[str], word: str) -> bool:
    is_beginning = len(word) >= SHORTEST_BEGINNING
    return any(each == word or each.startswith(word if is_beginning else f"{word}.") for each in words)


def _words(text: str) -> list[str]:
    found = re.findall(r"\w+(?:[.-]\w+)*", text.lower().replace(",", "").replace("cost-of-", "cost of "))
    return [word.removesuffix("s") if len(word) > 3 else word for word in found]
