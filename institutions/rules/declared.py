"""The catalog: every rule that a plug-in declares in its TOML files."""

import difflib
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from ..plugins import Installed, by_name, installed
from .needs import alternatives
from .rule import ALWAYS, INDEXES, Change, Rule

_TERMS = [field.name for field in fields(Rule) if field.name not in ("name", "topic", "plugin")]
# Attributes of `Rules`, and keys at the top of a scenario file.
_RESERVED = "as_read_by attached changed changes choice differs digest eras in_force replacements restored"
_RESERVED += " series first_reform_year valuation_years variants"
_RESERVED += " assumed assumptions delay description extends files name rules seed start"
_LISTS = ("uses", "governs", "separate_for", "carries")  # terms that name other rules


@cache
def catalog() -> dict[str, Rule]:
    """The rules of every plug-in, by topic. A topic is the name of the file that declares the rule."""
    rules = dict(sorted(by_name("rule", _declared_rules).items(), key=lambda entry: entry[1].topic))
    plugins = {plugin.name: plugin for plugin in installed()}
    for rule in rules.values():
        with _blamed(plugins[rule.plugin], f"{rule.topic}.toml, {rule.name}"):
            _check_references(rule, rules)
    return rules


def find_rule(name: str) -> Rule:
    if name in catalog():
        return catalog()[name]
    if name in ("benefit_tax_rate", "benefit_tax_rate_di"):
        raise InputError(f"{name} is a result, which cannot be set; remove it, or change benefit_tax_share_1")
    nearest = difflib.get_close_matches(name.lower(), catalog(), n=1, cutoff=0.4)
    hint = f"did you mean {nearest[0]}?" if nearest else "`bendpoint rules` lists them"
    raise InputError(f"there is no rule {name!r}; {hint}")


@contextmanager
def _blamed(plugin: Installed, place: object) -> Iterator[None]:
    try:
        yield
    except (InputError, OSError, UnicodeError, tomllib.TOMLDecodeError) as error:
        raise plugin.refusal(f"has a mistake in {place} ({error})") from None


def _declared_rules(plugin: Installed) -> Iterator[tuple[str, Rule]]:
    """Read a plug-in's rules, by name.

    Terms above a file's first heading hold for all its rules. A rule's own `needs` add to the file's.
    """
    for path in plugin.rule_files:
        with _blamed(plugin, path):
            tables = tomllib.loads(path.read_text(encoding="utf-8-sig"))
            common = {key: tables.pop(key) for key in list(tables) if not isinstance(tables[key], dict)}
            if strays := [key for key in common if key not in _TERMS]:
                raise InputError(f"{strays[0]} needs a heading, [{strays[0]}], with its terms under it")
        for name, terms in _unnumbered(tables):
            with _blamed(plugin, f"{path}, {name}"):
                needs = [*_listed(common.get("needs", [])), *_listed(terms.get("needs", []))]
                rule = _rule(name, common | terms | {"needs": needs}, path, plugin)
                _check_terms(rule, may_be_assumption=plugin.is_built_in)
            yield name, rule


def _unnumbered(tables: dict[str, dict[str, Any]]) -> Iterator[tuple[str, dict[str, Any]]]:
    """A table with `numbered = 3` declares NAME_1 to NAME_3. In its `needs`, # stands for the number."""
    for name, terms in tables.items():
        if not isinstance(terms.get("numbered"), int):
            yield name, terms
            continue
        for number in range(1, terms.pop("numbered") + 1):
            needs = [str(need).replace("#", str(number)) for need in _listed(terms.get("needs", []))]
            yield f"{name}_{number}", terms | {"needs": needs}


def _listed(given: Any) -> list[Any]:
    return given if isinstance(given, list) else [given]


@cache
def _validator() -> TypeAdapter[Rule]:
    return TypeAdapter(Rule)


def _rule(name: str, terms: dict[str, Any], path: Path, plugin: Installed) -> Rule:
    if unknown := [key for key in terms if key not in _TERMS]:
        raise InputError(f"there is no term {unknown[0]}; use {', '.join(_TERMS)}")
    if not isinstance(terms.setdefault("current_law", {}), dict):
        terms["current_law"] = {ALWAYS: terms["current_law"]}
    terms |= {"name": name, "topic": path.stem, "plugin": plugin.name}
    terms |= {key: _listed(terms.get(key, [])) for key in _LISTS}
    try:
        return _validator().validate_python(terms)
    except ValidationError as errors:
        error = errors.errors()[0]
        cause = "it is missing" if error["type"] == "missing" and len(error["loc"]) == 1 else error["msg"]
        raise InputError(f"{error['loc'][0]}: {cause.replace('Input', 'it')}") from None


def _check_terms(rule: Rule, may_be_assumption: bool) -> None:
    if not re.fullmatch("[a-z][a-z0-9_]*", rule.name) or rule.name in _RESERVED.split():
        raise InputError("a rule's name takes small letters, digits and _, and may not be a reserved word")
    if not rule.range[0] <= rule.range[1]:
        raise InputError("range must give the lowest value first")
    if not (may_be_assumption or min(rule.current_law, default=FIRST_PROJECTED_YEAR) < FIRST_PROJECTED_YEAR):
        raise InputError(f"current_law needs a value, from before {FIRST_PROJECTED_YEAR} if it is dated")
    if rule.is_indexed and list(rule.current_law) != [ALWAYS]:
        raise InputError(f"current_law must be one amount, in dollars of {FIRST_PROJECTED_YEAR}")
    for year, value in rule.current_law.items():
        rule.check(Change(rule.name, year, value))


def _check_references(rule: Rule, rules: Mapping[str, Rule]) -> None:
    conditions = [condition for need in rule.needs for condition in alternatives(need)]
    listed = [name for key in _LISTS for name in getattr(rule, key)]
    for name in *(condition.rule for condition in conditions), *listed, rule.indexed_by or rule.name:
        if name not in rules:
            raise InputError(f"it names the rule {name}, which no plug-in declares")
    if rule.indexed_by and rules[rule.indexed_by].choices != INDEXES:
        raise InputError(f"indexed_by must name a rule whose choices are {', '.join(INDEXES)}")
    for condition in conditions:
        if condition.operator:
            rules[condition.rule].written_number(condition.value)
