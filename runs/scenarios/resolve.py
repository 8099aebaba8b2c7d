"""From a name or a file to the rules that a run uses."""

import re
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.outputs import user_path
from ...institutions.rules import Rules
from ..store.database import Database, Store
from ..store.defaults import SCENARIO as CURRENT_LAW
from .cautions import warn_of
from .checked import nearest
from .definition import BUILT_IN, COMMAND_LINE, Definition, first_reform_year
from .document import is_file_name, read_definition
from .scenario import Scenario
from .settings import Settings
from .shipped import builtin_definition, builtin_names
from .stored import note_edits, stored_definition, stored_names

DEEPEST_CHAIN = 100
_JOIN = re.compile(r"(?<!=)(?<!\de)\+")  # a plus that is not part of a number


Reference: TypeAlias = str | PathLike[str] | Scenario


def load_scenario(scenario: Reference = CURRENT_LAW, db: Database = None, set: Settings = None) -> Scenario:
    """Read and check a built-in, stored or TOML scenario. It logs any warnings, and writes nothing."""
    loaded = (
        (scenario if isinstance(scenario, Scenario) else _read(scenario, db)).runnable().with_settings(set)
    )
    if loaded is not scenario:  # one that was loaded before has had its warnings
        warn_of(loaded)
    return loaded


def open_scenario(scenario: Reference = CURRENT_LAW, db: Database = None) -> Scenario:
    """As `load_scenario`, for one that is only to be looked at, and so may have a `refusal`."""
    if isinstance(scenario, Scenario):
        return scenario
    warn_of(opened := _read(scenario, db))
    return opened


def _read(reference: str | PathLike[str], db: Database) -> Scenario:
    store = Store(db)
    scenario = _Loader(store if store.exists() else None).load(str(reference))
    note_edits(scenario.definitions)
    return scenario


def scenario_of(definition: Definition, store: Store | None = None) -> Scenario:
    """A definition that is in no file, laid over those that it extends."""
    return _Loader(store if store and store.exists() else None).combine([definition]).runnable()


def builtin_rules(name: str = CURRENT_LAW, set: Settings = None) -> Rules:
    """A built-in's rules as shipped, whatever a database holds."""
    return _Loader(None).load(name).runnable().with_settings(set).rules


class _Loader:
    def __init__(self, store: Store | None) -> None:
        self._store = store
        self._loaded: dict[str, Definition] = {}
        self._named = cache(self._read_named)  # current law has a thousand rows, and is asked for often

    def load(self, reference: str) -> Scenario:
        names, settings = self._parts(reference)
        return self.combine([self._find(name, None) for name in names]).with_settings(settings)

    def combine(self, combined: list[Definition]) -> Scenario:
        for definition in self._find(CURRENT_LAW, None), *combined:
            self._add(definition, ())
        if len(combined) > 1:
            names = tuple(each.name for each in combined)
            name = "+".join(names)
            self._loaded[name] = Definition(name, COMMAND_LINE, name, " with ".join(names), extends=names)
        return Scenario.opened(self._loaded.values())

    def _parts(self, reference: str) -> tuple[list[str], list[str]]:
        """`a+b+rule=value` is two scenarios and a setting, unless something has that whole name."""
        if self._named(reference) or _exists(Path(reference)):
            return [reference], []
        parts = _JOIN.split(reference)
        settings = [part for part in parts if "=" in part and not is_file_name(part)]
        return [part for part in parts if part not in settings], settings

    def _add(self, definition: Definition, children: tuple[Definition, ...]) -> None:
        self._check_chain(definition, children)
        if definition.name in self._loaded:
            return
        parents = [self._find(reference, definition) for reference in definition.extends]
        for parent in parents:
            self._add(parent, (*children, definition))
        start = first_reform_year(change for each in self._loaded.values() for change in each.changes)
        if (
            definition.path
            and definition.source != BUILT_IN
            and start > first_reform_year(definition.changes)
        ):
            definition = read_definition(definition.path, start)
        self._loaded[definition.name] = replace(definition, extends=tuple(parent.name for parent in parents))

    def _check_chain(self, definition: Definition, children: tuple[Definition, ...]) -> None:
        for other in (*children, *self._loaded.values()):
            paths = [each.path.resolve() for each in (definition, other) if each.path]
            if other.name == definition.name and len(paths) == 2 and paths[0] != paths[1]:
                raise InputError(
                    f"{definition.place}, name: {other.place} is also called {quoted(other.name)}; "
                    'give one of them another, with name = "..."'
                )
        names = [child.name for child in children]
        if definition.name in names:
            circle = " -> ".join([*names[names.index(definition.name) :], definition.name])
            raise InputError(
                f"{children[-1].place}, extends: scenarios extend each other ({circle}); remove one link"
            )
        if len(children) > DEEPEST_CHAIN:
            raise InputError(
                f"{children[0].place}, extends: over {DEEPEST_CHAIN} deep; merge some of the files"
            )

    def _find(self, reference: str, child: Definition | None) -> Definition:
        folder = child.path.parent if child and child.path else Path()
        path = folder / user_path(reference.replace("\\", "/") if child else reference)
        if not is_file_name(reference) and (
            named := self._named(reference) or self._named(reference.lower())
        ):
            return named
        if reference and _exists(path):
            return self._from_file(path)
        place = f"{child.place}, extends: " if child else ""
        if is_file_name(reference):
            raise InputError(f"{place}{path}: there is no such file; check the name and the folder")
        known = [*self._names(), *(file.name for file in folder.glob("*.toml"))]
        fix = nearest(reference, known) or "`bendpoint scenarios` lists them"
        raise InputError(f"{place}there is no scenario {quoted(reference)}; {fix}")

    def _read_named(self, name: str) -> Definition | None:
        if self._store:
            with self._store.reading() as connection:
                if stored := stored_definition(connection, name, self._store.name):
                    return stored
        return builtin_definition(name) if name in builtin_names() else None

    def _names(self) -> list[str]:
        if self._store is None:
            return list(builtin_names())
        with self._store.reading() as connection:
            return [*builtin_names(), *stored_names(connection)]

    def _from_file(self, path: Path) -> Definition:
        definition = read_definition(path)
        if definition.name not in builtin_names():
            return definition
        if definition.terms != builtin_definition(definition.name).terms:
            raise InputError(
                f"{path}, name: {definition.name} is a built-in scenario; "
                'rename the file, or give it another name with name = "..."'
            )
        return replace(definition, source=BUILT_IN)


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # a name too long to be a file's
        return False
