"""Imports point one way: runs -> agents -> institutions -> calibration."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["calibration", "institutions", "agents", "runs"]


def imported_layers(path):
    package = ".".join(["bendpoint", *path.relative_to(ROOT).parts[:-1]])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("bendpoint."))


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_layer_imports_none_above_it(layer):
    above = set(LAYERS[LAYERS.index(layer) + 1 :])
    sources = list((ROOT / layer).rglob("*.py"))
    assert sources
    assert [path for path in sources if above & set(imported_layers(path))] == []
