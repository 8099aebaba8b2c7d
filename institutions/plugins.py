"""Plug-ins: what one brings, and those that are installed.

Bendpoint's own rules, provisions and plans come through the same entry-point group as another package's.
"""

import hashlib
import pkgutil
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import Any, TypeVar

from ..calibration.support.errors import InputError

GROUP = "bendpoint.plugins"
Thing = TypeVar("Thing")


@dataclass(frozen=True)
class View:
    """A table of results. Each column is an int, float, str or bool, and `key` tells a run's rows apart."""

    name: str
    key: Mapping[str, type]
    values: Mapping[str, type]
    about: str


def floats(names: str) -> dict[str, type]:
    """Columns of numbers, from their names with spaces between."""
    return dict.fromkeys(names.split(), float)


@dataclass(frozen=True)
class Plugin:
    """What a package adds to Bendpoint.

    `rules` is a TOML file of rules or a folder of them, and `scenarios` a folder of scenario files.
    `provisions` and `plans` are lists, or "module:name" of a list that is imported only when a run needs it.
    """

    rules: Path | None = None
    scenarios: Path | None = None
    provisions: Sequence[Callable[..., None]] | str = ()
    plans: Sequence[Any] | str = ()
    views: Sequence[View] = ()


@dataclass(frozen=True)
class Installed:
    """A loaded plug-in. A built-in one has no digest of its own, because Bendpoint's version covers it."""

    name: str
    plugin: Plugin
    digest: str

    @property
    def is_built_in(self) -> bool:
        return not self.digest

    @property
    def rule_files(self) -> list[Path]:
        return _toml_files(self.plugin.rules)

    @property
    def scenario_files(self) -> list[Path]:
        return _toml_files(self.plugin.scenarios)

    @property
    def provisions(self) -> Sequence[Callable[..., None]]:
        return self._listed(self.plugin.provisions)

    @property
    def plans(self) -> Sequence[Any]:
        return self._listed(self.plugin.plans)

    def refusal(self, cause: str) -> InputError:
        return _refusal(self.name, cause)

    def _listed(self, things: Sequence[Thing] | str) -> Sequence[Thing]:
        try:
            return list(pkgutil.resolve_name(things) if isinstance(things, str) else things)
        except Exception as error:
            raise self.refusal(f"cannot load {things} ({type(error).__name__}: {error})") from error


@cache
def installed() -> tuple[Installed, ...]:
    """The built-in plug-ins, and then the others by name."""
    points = sorted(entry_points(group=GROUP), key=lambda point: (not _is_built_in(point), point.name))
    if not any(map(_is_built_in, points)):
        raise InputError("Bendpoint's installation is out of date; install it again with pip")
    seen: dict[str, EntryPoint] = {}
    for point in points:
        if (other := seen.setdefault(point.name, point)) is not point:
            raise _refusal(point.name, f"is the name of both {other.value} and {point.value}")
    return tuple(map(_load, points))


def by_name(kind: str, brought: Callable[[Installed], Iterable[tuple[str, Thing]]]) -> dict[str, Thing]:
    """Everything of one kind that the plug-ins bring. Two different things may not share a name."""
    things: dict[str, Thing] = {}
    owners: dict[str, str] = {}
    for each in installed():
        for name, thing in brought(each):
            if name in things and things[name] is not thing:
                raise each.refusal(f"brings the {kind} {name!r}, which {owners[name]} already has")
            things[name], owners[name] = thing, each.name
    return things


def plugin_versions() -> str:
    """The plug-ins of other packages, as "name+digest" with commas between. It is part of a run's key."""
    return ", ".join(f"{each.name}+{each.digest}" for each in installed() if not each.is_built_in)


def source_digest(paths: Iterable[Path]) -> str:
    """A digest of these files and of all in these folders, whatever their line endings, but for caches."""
    digest = hashlib.sha256()
    for path in paths:
        for file in [path] if path.is_file() else sorted(path.rglob("*"), key=Path.as_posix):
            parts = file.relative_to(path).parts
            if file.is_file() and not any(part.startswith(".") or part == "__pycache__" for part in parts):
                digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _is_built_in(point: EntryPoint) -> bool:
    return point.module.startswith("bendpoint.")


def _load(point: EntryPoint) -> Installed:
    try:
        plugin = point.load()
    except Exception as error:
        raise _refusal(point.name, f"cannot be loaded ({type(error).__name__}: {error})") from error
    if not isinstance(plugin, Plugin):
        raise _refusal(point.name, f"points to {point.value}, which is not a bendpoint.runs.Plugin")
    data = [Path(path) for path in (plugin.rules, plugin.scenarios) if path]
    if missing := [path for path in data if not path.exists()]:
        raise _refusal(point.name, f"names {missing[0]}, which does not exist")
    if _is_built_in(point):
        return Installed(point.name, plugin, "")
    package = sys.modules[point.module.partition(".")[0]]
    code = getattr(package, "__path__", None) or [str(package.__file__)]
    shipped = (point.dist and point.dist.files) or []  # which may lie beside a plug-in of one module
    data += [Path(file.locate()) for file in shipped if len(file.parts) == 1 and file.suffix != ".pth"]
    return Installed(point.name, plugin, source_digest([*map(Path, code), *data]))


def _toml_files(path: Path | None) -> list[Path]:
    if path is None or Path(path).is_file():
        return [Path(path)] if path else []
    return sorted(file for file in Path(path).glob("*.toml") if not file.name.startswith("."))


def _refusal(name: str, cause: str) -> InputError:
    return InputError(f"the plug-in {name} {cause}; mend it, or uninstall its package")
