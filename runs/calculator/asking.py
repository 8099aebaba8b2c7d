"""The people whom a user asks about: those of a file, with what the options add."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from ...calibration.files.formats.dates import parse_date
from ...calibration.files.formats.text import quoted
from ...calibration.files.records import EarningsRecord, described_spouse, described_worker, read_records
from ...calibration.files.records.cases import parse_pia, sex_of
from ...calibration.support.errors import InputError
from .earnings import When, Work

FULL_AGE = "full"  # as a claim

Source = Path | Mapping[str, Any] | None


@dataclass(frozen=True)
class Options:
    """Each takes the place of what the file says. `work` and `spouse` have the keys of a case file."""

    born: date | str | None = None
    claim: When | None = None
    pia: float | str | None = None
    work: Mapping[str, Any] = field(default_factory=dict)
    earnings_columns: tuple[str, ...] = ()
    month: When | None = None
    sex: str | None = None
    survivor_claim: When | None = None
    spouse: Mapping[str, Any] = field(default_factory=dict)
    suspend: When | None = None
    resume: When | None = None


def asked_records(source: Source, options: Options) -> list[EarningsRecord]:
    """Each has a birth date."""
    given = [source is not None, options.work.get("salary") is not None, options.pia is not None]
    if sum(given) != 1:
        raise InputError(
            "give either a FILE of earnings or --salary or --pia; with a file or a PIA, use --future-earnings"
        )
    if isinstance(source, Path):
        records = read_records(source, options.earnings_columns)
    elif options.earnings_columns:
        raise InputError("--earnings-column names a column of a FILE; leave it out")
    elif source is not None:
        records = [described_worker(source, "the household")]
    elif options.pia is not None:
        records = [EarningsRecord("--pia", pia=parse_pia(options.pia, "--pia"))]
    else:
        records = [EarningsRecord("--salary")]
    if options.born is not None and len({record.birth_date for record in records}) > 1:
        raise InputError(f"{source}: its workers have their own birth dates; leave out --born")
    records = [with_options(record, options) for record in records]
    if not (spouse := {key: value for key, value in options.spouse.items() if value not in (None, [], ())}):
        return records
    if len(records) > 1:
        raise InputError(f"{source}: holds {len(records)} workers; --spouse goes with one")
    return [_married(records[0], spouse)]


def with_options(record: EarningsRecord, options: Options) -> EarningsRecord:
    notes = list(record.notes)
    born = record.birth_date if options.born is None else parse_date(str(options.born), "--born")
    if born is None:
        raise InputError(f"{record.place}: has no birth date; give it with --born YYYY-MM-DD")
    if record.birth_date not in (None, born):
        notes.append(f"The file gives the birth date {record.birth_date}; {born} is used instead.")
    if options.claim is not None:
        record = replace(record, claim=str(options.claim))
        if record.kind == "retirement":  # the file's months go with the file's claim
            record = replace(record, entitlement_month=None, benefit_month=None)
    for name in "survivor_claim", "suspend", "resume":
        if (when := getattr(options, name)) is not None:
            record = replace(record, **{name: str(when)})
    if options.sex is not None:
        record = replace(record, sex=_sex(options.sex, "--sex"))
    work = {**record.work, **{key: str(value) for key, value in options.work.items() if value is not None}}
    Work(**work)  # refuses what does not fit, before anything is worked out
    return replace(record, birth_date=born, notes=tuple(notes), work=work)


def _married(record: EarningsRecord, terms: Mapping[str, Any]) -> EarningsRecord:
    """A living spouse's claim is always stated, so that the month shown is one in which both have claimed."""
    if terms.get("sex") is not None:
        _sex(str(terms["sex"]), "--spouse-sex")
    if terms.get("record") and terms.get("pia") is not None:
        raise InputError("give either --spouse FILE or --spouse-pia")
    spouse = described_spouse(terms, "--spouse")
    own = spouse.own
    if own and not (own.claim or own.death_date or own.entitlement_month or spouse.entitlement_month):
        spouse = replace(spouse, own=replace(own, claim=FULL_AGE))
    return replace(record, family=(*record.family, spouse))


def _sex(text: str, option: str) -> str:
    if (sex := sex_of(text)) is None:
        raise InputError(f"{option} is {quoted(text)}; use male or female, or leave it out")
    return sex
