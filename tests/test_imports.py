"""The shape of the source: imports point one way, and the core names no plan."""

import ast
import re
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each folder's subpackages or modules, lowest first. One that is left out may import none of those listed.
ORDER = {
    (): ["calibration", "institutions", "agents", "runs"],
    ("calibration",): ["support", "people", "economy", "markets", "files", "fitting"],
    ("institutions",): ["rules", "law", "benefits", "finance", "valuation", "plans"],
    ("agents",): ["lives", "sample", "cohort", "household", "plans", "fitting"],
    ("runs",): [
        "store",
        "scenarios",
        "engine",
        "results",
        "search",
        "risks",
        "calculator",
        "plans",
        "evidence",
        "interface",
    ],
}


@cache
def modules():
    paths = [path for layer in ORDER[()] for path in (ROOT / layer).rglob("*.py")]
    return {
        tuple(part for part in path.relative_to(ROOT).with_suffix("").parts if part != "__init__"): path
        for path in paths
    }


def imports(module):
    """Every module that it imports, inside functions and for type checking too."""
    path = modules()[module]
    package = ".".join(["bendpoint", *path.relative_to(ROOT).parts[:-1]])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{source}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for parts in (tuple(name.split(".")[1:]) for name in names if name.startswith("bendpoint.")):
            yield parts if parts in modules() else parts[:-1]


@cache
def graph():
    """`bendpoint.runs` lists the public names, and loads none of them until it is used."""
    return {module: set() if module == ("runs",) else set(imports(module)) - {module} for module in modules()}


def test_no_modules_import_each_other_in_a_circle():
    assert sum(map(len, graph().values())) > len(graph()) > 100
    TopologicalSorter(graph()).prepare()  # raises an error that names the circle


@pytest.mark.parametrize("folder", ORDER, ids=lambda folder: "/".join(folder) or "top")
def test_no_subpackage_imports_one_above_it(folder):
    def rank(module):
        name = module[len(folder)]
        return ORDER[folder].index(name) if name in ORDER[folder] else -1

    inside = {module for module in modules() if module[: len(folder)] == folder and module != folder}
    subpackages = {module[len(folder)] for module in inside if len(module) > len(folder) + 1}
    assert subpackages == set(ORDER[folder])
    assert [
        (one, other) for one in inside for other in graph()[one] & inside if rank(other) > rank(one)
    ] == []


def test_no_subpackages_import_each_other_in_a_circle():
    """At any depth: `results/views` and `results/groups`, say."""
    edges = {}
    for module, imported in graph().items():
        for other in imported:
            depth = next(
                (place for place, pair in enumerate(zip(module, other, strict=False)) if pair[0] != pair[1]),
                None,
            )
            if depth is not None:
                edges.setdefault(module[: depth + 1], set()).add(other[: depth + 1])
    assert ("runs", "results", "views") in edges
    TopologicalSorter(edges).prepare()


def test_no_module_is_loose_at_the_top_of_runs():
    assert [path.name for path in (ROOT / "runs").glob("*.py")] == ["__init__.py"]


PLAN_NAMES = re.compile(
    r"new[ _-]?fund|target[ _-]?fund|personal[ _-]account|"
    r"account_(rate|years|outcomes)|trust[ _-]fund[ _-]equit|equities|sinking",
    re.IGNORECASE,
)


@pytest.mark.parametrize(
    "folder",
    [
        "runs/engine",
        "runs/store",
        "runs/results",
        "runs/search",
        "runs/risks",
        "runs/calculator",
        "runs/interface/report",
        "institutions/finance",
        "agents/cohort",
    ],
)
def test_the_core_names_no_plan(folder):
    """A migration has to name the tables that it moves."""
    sources = [path for path in (ROOT / folder).rglob("*.py") if "versions" not in path.parts]
    assert sources
    assert [
        (path.name, found[0]) for path in sources if (found := PLAN_NAMES.search(path.read_text("utf-8")))
    ] == []
