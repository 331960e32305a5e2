"""Imports point down the list of layers, never up."""

import ast
from graphlib import TopologicalSorter

import pytest

from support import ROOT

PACKAGE = ROOT / "daemon/purview"
# Those on one line stand side by side, and none imports another.
LAYERS = [
    "__main__",
    "__init__",
    "cli api",
    "evaluate",
    "checking replay",
    "serve",
    "engine",
    "propose evidence",
    "view",
    "memory",
    "pack",
    "models",
    "grammar",
    "lexicon",
    "markup",
    "text",
    "paths",
    "system",
    "errors version",
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names.split()}


MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imported_modules(path):
    """Those of the package, wherever in the file they are imported."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in MODULES)
        elif isinstance(node, ast.ImportFrom) and node.module in MODULES:
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def imported_layers(path):
    return [f"{name}.__init__".split(".")[1] for name in imported_modules(path)]


def test_no_modules_import_each_other_in_a_cycle():
    imports = {name: set(imported_modules(path)) for name, path in MODULES.items()}
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("purview.errors") < order.index("purview.api")


@pytest.mark.parametrize("layer", sorted({path.stem for path in PACKAGE.iterdir()} - {"py", "__pycache__"}))
def test_a_layer_imports_only_those_beneath_it(layer):
    paths = [path for path in PACKAGE.rglob("*.py") if path.relative_to(PACKAGE).parts[0].removesuffix(".py") == layer]
    upward = {
        f"{path.name} imports {other}"
        for path in paths
        for other in imported_layers(path)
        if other != layer and DEPTH[other] <= DEPTH[layer]
    }
    assert paths and not upward
