"""`--set RULE=VALUE`: changes given without a file."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...calibration.files.formats import parse_toml
from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_REFORM_YEAR
from ...institutions.rules import find_rule
from ..store.schema.inputs import RULES_LAYER
from .definition import COMMAND_LINE, Definition, Layered, located
from .document import Document, assumption_values
from .terms import changes_of

# Keys are rules, or dotted as in TOML: "payroll_tax_rate.2030", "payroll_tax_rate.change".
Settings = Mapping[str, Any] | Sequence[str] | None
ASSUMPTIONS, DELAY = NO_RULES = "assumptions", "delay"  # the keys that are no rules


def parse_value(text: str) -> Any:
    """A TOML value, where a word needs no quotes and a fraction no zero before its point."""
    text = text.strip()
    if re.fullmatch(r"[-+]?\.\d+", text):
        return float(text)
    try:
        return parse_toml(f"value = {text}", "the value")["value"]
    except InputError:
        if text.startswith(("{", "[")):
            raise
        return text


def split_setting(setting: str, option: str = "--set") -> tuple[str, str]:
    key, equals, value = setting.partition("=")
    if not (equals and key.strip() and value.strip()):
        raise InputError(f"{option} {quoted(setting)}: write it as NAME=VALUE, as in payroll_tax_rate=0.144")
    return key.strip().lower(), value


def as_mapping(settings: Settings, option: str = "--set") -> dict[str, Any]:
    if settings is None or isinstance(settings, Mapping):
        return {key: _python(value) for key, value in (settings or {}).items()}
    mapping = {}
    for setting in [settings] if isinstance(settings, str) else settings:
        key, text = split_setting(setting, option)
        with located(f"{option} {key}"):
            if key in mapping:
                raise InputError("it is given twice; give it once")
            mapping[key] = parse_value(text)
    return mapping


def takes_whole_numbers(key: str) -> bool:
    rule, _, term = key.partition(".")
    return term in ("start", "phase_in") or rule == DELAY or (rule != ASSUMPTIONS and find_rule(rule).whole)


def settings_definition(
    base: str, settings: Mapping[str, Any], option: str, start: int = FIRST_REFORM_YEAR
) -> Definition:
    """A scenario of its own, named so that its runs are never taken for the base's."""
    keys: dict[str, dict[str, Any]] = {}
    for key, value in settings.items():
        rule, _, term = key.partition(".")
        keys.setdefault(rule, {})[term] = value
    with located(option):
        if "start" in keys:
            raise InputError("start is no rule; use --delay to put off a reform, or RULE.start for one rule")
        named = Document.read({key: _terms(keys.pop(key)) for key in NO_RULES if key in keys})
    values = assumption_values(named.assumptions)
    for rule, terms in keys.items():
        with located(f"{option} {rule}"):
            changes = changes_of(rule, _terms(terms), start)
        values += [Layered(RULES_LAYER, change) for change in changes]
    written = [f"{key}={_written(settings[key])}" for key in sorted(settings)]
    description = f"{base} with {', '.join(written)}"
    name = "+".join([base, *written])
    return Definition(name, COMMAND_LINE, option, description, (), (base,), tuple(values), delay=named.delay)


def _terms(dotted: dict[str, Any]) -> Any:
    """`rule=0.14` with `rule.start=2030` is one step; with `rule.2040=0.15` it is two."""
    if set(dotted) == {""}:
        return dotted[""]
    years = {key: value for key, value in dotted.items() if key.isdecimal()}
    if "" in dotted and "value" in dotted:
        raise InputError("its value is given twice; give it once")
    step = {key or "value": value for key, value in dotted.items() if key not in years}
    return [part for part in (step, years) if part]


def _python(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else value  # a NumPy scalar


def _written(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{key}={_written(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_written, value)) + "]"
    return f"{value:.12g}" if isinstance(value, float) else str(value).lower()
