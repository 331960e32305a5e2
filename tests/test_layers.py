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
    "pack",
    "languages",
    "view",
    "memory neural",
    "lexicon",
    "markup",
    "text",
    "paths",
    "system",
    "errors version",
]
LAYERS_OF_ENGLISH = [
    "__init__",
    "language",
    "ranking policy consistency",
    "propose evidence",
    "resources",
    "detector",
    "context mechanics dialect",
    "vocabulary",
    "pack",
    "component models",
    "grammar",
]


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


def test_no_modules_import_each_other_in_a_cycle():
    imports = {name: set(imported_modules(path)) for name, path in MODULES.items()}
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("purview.errors") < order.index("purview.api")


@pytest.mark.parametrize(("package", "layers"), [("purview", LAYERS), ("purview.languages.english", LAYERS_OF_ENGLISH)])
def test_a_layer_imports_only_those_beneath_it(package, layers):
    depth = {name: depth for depth, names in enumerate(layers) for name in names.split()}
    layer_of = {
        name: f"{name}.__init__".removeprefix(f"{package}.").split(".")[0]
        for name in MODULES
        if f"{name}.".startswith(f"{package}.")
    }
    upward = {
        f"{name} imports {other}"
        for name, layer in layer_of.items()
        for other in imported_modules(MODULES[name])
        if layer_of.get(other, layer) != layer and depth[layer_of[other]] <= depth[layer]
    }
    assert set(layer_of.values()) == set(depth) and not upward


@pytest.mark.parametrize(
    "module", ["window", "sentences", "decision", "policy.marking", "policy.changing", "policy.wording"]
)
def test_the_engine_decides_through_the_interface_and_knows_no_english(module):
    imported = set(imported_modules(MODULES[f"purview.engine.{module}"]))
    assert imported and not [name for name in imported if name.startswith("purview.languages.english")]
