"""Workers and their families as keys and values, in JSON or TOML. Any other key is named in a note."""

import difflib
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, get_args

from ...people.attachments import SEXES
from ...support.errors import InputError
from ..formats.dates import parse_date, parse_month
from ..formats.json import json_objects
from ..formats.numbers import parse_number
from ..formats.text import plain, quoted
from .record import MOST_DOLLARS, WORK_KEYS, EarningsRecord, FamilyMember, Kind, Relation, Row, check_row

Reader = Callable[[str, Sequence[str]], EarningsRecord]  # of a file that a case names, and its columns

MOST_PIA = 10_000
_PERSON_KEYS = ["id", "birth_date", "sex", "earnings", "record", "earnings_column", "pia", *WORK_KEYS]
_PERSON_KEYS += ["claim", "survivor_claim", "entitlement_month", "onset_date", "recovery_month", "death_date"]
_PERSON_KEYS += ["suspend", "resume"]
_WORKER_KEYS = [*_PERSON_KEYS, "kind", "benefit_month", "family"]
_MARRIAGE_KEYS = ["wedding_month", "divorce_month", "remarriage_month"]
_CHILD_KEYS = ["other_parent", "leaves_school_month"]
_MEMBER_KEYS = [*_PERSON_KEYS, "relation", *_MARRIAGE_KEYS, *_CHILD_KEYS]
_OTHER_NAMES = {"born": "birth_date", "claim_month": "claim", "claim_age": "claim"}
_TOML_LINE = re.compile(
    r"""^[ \t]*(\[\[ *family *\]\]|\[ *earnings *\]|["']?(birth[-_]date|born|record|pia|salary)["']?\s*=)""",
    re.MULTILINE | re.IGNORECASE,
)


class _Terms:
    """One object's values by key, whatever the keys' case, with the keys that are not known."""

    def __init__(self, terms: Any, place: str, keys: list[str]) -> None:
        if not isinstance(terms, Mapping):
            raise InputError(f"{place}: {quoted(terms)} is not an object; give it keys such as birth_date")
        self.place = place
        names = [plain(str(key)).replace(" ", "_") for key in terms]
        self.values = {
            _OTHER_NAMES.get(name, name): value for name, value in zip(names, terms.values(), strict=True)
        }
        if len(self.values) < len(terms):
            raise InputError(f"{place}: two keys have one meaning, or differ only in case; keep one")
        absent = [key for key in keys if key not in self.values]
        self.unknown = [key for key in self.values if key not in keys]
        for key in self.unknown:  # a misspelt key would otherwise pass for an absent one
            for nearest in difflib.get_close_matches(key[:40], absent, n=1, cutoff=0.85):
                raise InputError(f"{place}: there is no key {quoted(key)}; did you mean {nearest}?")

    def has(self, key: str) -> bool:
        return self.values.get(key) not in (None, "")

    def text(self, key: str) -> str | None:
        return str(self.values[key]).strip() if self.has(key) else None

    def when(self, key: str) -> date | None:
        parse: Callable[[str, str], date] = parse_month if key.endswith("month") else parse_date
        return parse(str(self.values[key]), f"{self.place}, {key}") if self.has(key) else None

    def choice(self, key: str, choices: Any) -> Any:
        if not self.has(key):
            raise InputError(f"{self.place}: {key} is missing; add it")
        value = plain(str(self.values[key])).replace(" ", "_").replace("widower", "widow")
        if value not in get_args(choices):
            raise InputError(f"{self.place}: {key} is {quoted(value)}; use {', '.join(get_args(choices))}")
        return value


def is_toml_case(text: str) -> bool:
    """A typed list may start with `born = ...` too, but its years stand under no [table]."""
    has_bare_years = re.search(r"(?m)^\s*[0-9]{4}\b", re.split(r"(?m)^\s*\[", text)[0])
    return bool(_TOML_LINE.search(text)) and not has_bare_years


def case_records(text: str, source: str, read: Reader) -> list[EarningsRecord]:
    records = [worker_of(terms, place, read) for place, terms in json_objects(text, source)]
    if not records:
        raise InputError(f"{source}: holds no case; write one object a line")
    return records


def worker_of(given: Mapping[str, Any], place: str, read: Reader) -> EarningsRecord:
    terms = _Terms(given, place, _WORKER_KEYS)
    record, listed = _person(terms, read), terms.values.get("family") or []
    if not isinstance(listed, list | tuple):
        raise InputError(f"{place}: family is {quoted(listed)}; write a list of members")
    if not (listed or record.work or any(map(terms.has, ["earnings", "record", "pia"]))):
        raise InputError(f"{place}: earnings is missing; add it, or a record, a pia or a salary")
    members = [_Terms(one, f"{place}, family member {n}", _MEMBER_KEYS) for n, one in enumerate(listed, 1)]
    family = [_member(member, read) for member in members]
    family = [
        replace(one, other_parent=_other_parent(member, family))
        for one, member in zip(family, members, strict=True)
    ]
    return replace(
        record,
        kind=terms.choice("kind", Kind) if terms.has("kind") else record.kind,
        entitlement_month=terms.when("entitlement_month") or record.entitlement_month,
        benefit_month=terms.when("benefit_month") or record.benefit_month,
        family=(*family, *record.family),
    )


def member_of(given: Mapping[str, Any], place: str, read: Reader) -> FamilyMember:
    return _member(_Terms(given, place, _MEMBER_KEYS), read)


def _member(terms: _Terms, read: Reader) -> FamilyMember:
    relation, own = terms.choice("relation", Relation), _person(terms, read)
    if (born := own.birth_date) is None:
        option = " or --spouse-born" * terms.place.startswith("--spouse")
        raise InputError(f"{terms.place}: the birth date is missing; give it with birth_date{option}")
    if relation == "disabled_widow" and own.onset_date is None:
        raise InputError(f"{terms.place}: onset_date is missing; add it")
    for key in filter(terms.has, _MARRIAGE_KEYS if relation == "child" else _CHILD_KEYS):
        raise InputError(f"{terms.place}: {key} does not apply to a {relation}; leave it out")
    if own.family:
        own = replace(own, family=(), notes=(*own.notes, "The family in this record's file is left out."))
    return FamilyMember(
        relation,
        born,
        terms.when("entitlement_month"),
        own.onset_date,
        own,
        terms.when("wedding_month"),
        terms.when("divorce_month"),
        terms.when("remarriage_month"),
        leaves_school_month=terms.when("leaves_school_month"),
    )


def _other_parent(child: _Terms, family: list[FamilyMember]) -> int | None:
    if (name := child.text("other_parent")) is None:
        return None
    adults = [(n, one.own) for n, one in enumerate(family, 1) if one.own and one.relation != "child"]
    named = [n for n, own in adults if str(own.id) == name]
    if len(named) == 1 or (not named and name.lower() == "none"):
        return sum(named)
    raise InputError(
        f'{child.place}: other_parent is {quoted(name)}; give the id of a spouse, past or present, or "none"'
    )


def _person(terms: _Terms, read: Reader) -> EarningsRecord:
    """What a worker and a family member have alike. Keys take the place of what a named record says."""
    record = _source(terms, read)
    notes, unread = list(record.notes), list(terms.unknown)
    born = terms.when("birth_date") or record.birth_date
    if record.birth_date not in (None, born):
        notes.append(f"The file gives the birth date {record.birth_date}; {born} is used instead.")
    pia = record.pia
    if terms.has("pia") and record.earnings:
        notes.append("The earnings are used, and not the pia beside them.")
    elif terms.has("pia"):
        pia = parse_pia(terms.values["pia"], f"{terms.place}, pia")
    sex = sex_of(terms.text("sex") or "")
    unread += ["sex"] * (terms.has("sex") and sex is None)
    if unread:
        notes.append(f"These keys are not read, and change nothing: {', '.join(map(quoted, unread))}.")
    onset, death = terms.when("onset_date"), terms.when("death_date")
    case_id = terms.values.get("id", record.id)
    return replace(
        record,
        place=terms.place,
        notes=tuple(notes),
        id=case_id if case_id is None or isinstance(case_id, int) else str(case_id),
        kind="survivor" if death else "disability" if onset and not record.death_date else record.kind,
        birth_date=born,
        onset_date=onset or record.onset_date,
        death_date=death or record.death_date,
        recovery_month=terms.when("recovery_month") or record.recovery_month,
        pia=pia,
        sex=sex or record.sex,
        claim=terms.text("claim") or record.claim,
        survivor_claim=terms.text("survivor_claim") or record.survivor_claim,
        suspend=terms.text("suspend") or record.suspend,
        resume=terms.text("resume") or record.resume,
        work={**record.work, **{key: text for key in WORK_KEYS if (text := terms.text(key))}},
    )


def _source(terms: _Terms, read: Reader) -> EarningsRecord:
    columns = terms.values.get("earnings_column") or []
    columns = [str(column) for column in (columns if isinstance(columns, list | tuple) else [columns])]
    if name := terms.text("record"):
        if terms.has("earnings"):
            raise InputError(f"{terms.place}: has both earnings and a record; keep one")
        return read(name, columns)
    if columns:
        raise InputError(f"{terms.place}: earnings_column names a column of a record; add the record")
    by_year = terms.values["earnings"] if terms.has("earnings") else {}
    return EarningsRecord(terms.place, _earnings(by_year, f"{terms.place}, earnings"))


def parse_pia(given: object, place: str) -> float:
    dollars = parse_number(str(given))
    if dollars is None or "%" in str(given) or not 0 <= dollars <= MOST_PIA or round(dollars, 2) != dollars:
        raise InputError(f"{place} is {quoted(given)}; give dollars a month, from 0 to {MOST_PIA:,}")
    return dollars


def sex_of(text: str) -> str | None:
    return next((sex for sex in SEXES if plain(text) in (sex, sex[0])), None)


def _earnings(by_year: Any, place: str) -> dict[int, float]:
    if not isinstance(by_year, Mapping):
        raise InputError(f'{place}: {quoted(by_year)} is not by year; write {{"1990": 15830, ...}}')
    earnings = {}
    for key, amount in by_year.items():
        year = parse_number(str(key))
        is_number = type(amount) in (int, float) and abs(amount) <= MOST_DOLLARS
        dollars = float(amount) if is_number else parse_number(str(amount))
        if year is None or not year.is_integer() or dollars is None or int(year) in earnings:
            raise InputError(f"{place}: {quoted(key)} is {quoted(amount)}; give each year once, in dollars")
        check_row(Row(place, int(year), int(year), dollars))
        earnings[int(year)] = dollars
    return earnings
