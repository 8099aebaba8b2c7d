"""Workers in JSON, each with dates, earnings and family. Keys that are no input are never looked at."""

import difflib
from collections.abc import Callable
from datetime import date
from typing import Any, get_args

from ..errors import InputError
from ..reading.dates import parse_date, parse_month
from ..reading.json import json_objects
from ..reading.numbers import parse_number
from ..reading.text import plain, quoted
from .record import MOST_DOLLARS, Kind, Record, Relation, Relative, Row, check_row

_WORKER_KEYS = ["id", "kind", "birth_date", "onset_date", "death_date", "entitlement_month", "benefit_month"]
_WORKER_KEYS += ["earnings", "family"]
_RELATIVE_KEYS = ["relation", "birth_date", "entitlement_month", "onset_date"]


class _Terms:
    def __init__(self, terms: Any, place: str, keys: list[str]) -> None:
        if not isinstance(terms, dict):
            raise InputError(f"{place}: {quoted(terms)} is not an object; give it {', '.join(keys)}")
        self.place = place
        self.values = {plain(key).replace(" ", "_"): value for key, value in terms.items()}
        absent = [key for key in keys if key not in self.values]
        for key in self.values.keys() - keys:  # a misspelt key would otherwise pass for an absent one
            for nearest in difflib.get_close_matches(key[:40], absent, n=1, cutoff=0.85):
                raise InputError(f"{place}: there is no key {quoted(key)}; did you mean {nearest}?")

    def required(self, key: str) -> Any:
        if self.values.get(key) is None:
            raise InputError(f"{self.place}: {key} is missing; add it")
        return self.values[key]

    def when(self, key: str) -> date:
        parse: Callable[[str, str], date] = parse_month if key.endswith("month") else parse_date
        return parse(str(self.required(key)), f"{self.place}, {key}")

    def when_if_given(self, key: str) -> date | None:
        return None if self.values.get(key) in (None, "") else self.when(key)

    def choice(self, key: str, choices: Any) -> Any:
        value = plain(str(self.required(key))).replace(" ", "_").replace("widower", "widow")
        if value not in get_args(choices):
            raise InputError(f"{self.place}: {key} is {quoted(value)}; use {', '.join(get_args(choices))}")
        return value


def case_records(text: str, source: str) -> list[Record]:
    records = [_record(_Terms(terms, place, _WORKER_KEYS)) for place, terms in json_objects(text, source)]
    if not records:
        raise InputError(f"{source}: holds no case; write one object a line")
    return records


def _record(terms: _Terms) -> Record:
    onset, death = terms.when_if_given("onset_date"), terms.when_if_given("death_date")
    implied = "survivor" if death else "disability" if onset else "retirement"
    family, case_id = terms.values.get("family") or [], terms.values.get("id")
    if not isinstance(family, list):
        raise InputError(f"{terms.place}: family is {quoted(family)}; write a list of members")
    return Record(
        terms.place,
        _earnings(terms.required("earnings"), f"{terms.place}, earnings"),
        id=case_id if case_id is None or isinstance(case_id, int) else str(case_id),
        kind=terms.choice("kind", Kind) if terms.values.get("kind") else implied,
        birth_date=terms.when_if_given("birth_date"),
        onset_date=onset,
        death_date=death,
        entitlement_month=terms.when_if_given("entitlement_month"),
        benefit_month=terms.when_if_given("benefit_month"),
        family=tuple(
            _relative(_Terms(member, f"{terms.place}, family member {number}", _RELATIVE_KEYS))
            for number, member in enumerate(family, start=1)
        ),
    )


def _earnings(by_year: Any, place: str) -> dict[int, float]:
    if not isinstance(by_year, dict):
        raise InputError(f'{place}: {quoted(by_year)} is not by year; write {{"1990": 15830, ...}}')
    earnings = {}
    for key, amount in by_year.items():
        year = parse_number(key)
        is_number = type(amount) in (int, float) and abs(amount) <= MOST_DOLLARS
        dollars = float(amount) if is_number else parse_number(str(amount))
        if year is None or not year.is_integer() or dollars is None or int(year) in earnings:
            raise InputError(f"{place}: {quoted(key)} is {quoted(amount)}; give each year once, in dollars")
        check_row(Row(place, int(year), int(year), dollars))
        earnings[int(year)] = dollars
    return earnings


def _relative(terms: _Terms) -> Relative:
    relation = terms.choice("relation", Relation)
    onset = terms.when("onset_date") if relation == "disabled_widow" else None
    return Relative(relation, terms.when("birth_date"), terms.when("entitlement_month"), onset)
