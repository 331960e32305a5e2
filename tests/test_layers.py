"""Imports point down the list of layers, never up."""

import ast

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
    "errors __version__",
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names.split()}


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = ((prefix + alias.name).split(".") for alias in node.names)
            yield from (parts[1] for parts in names if parts[0] == "purview" and len(parts) > 1)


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
