"""These tests run on Windows, against an installed wheel: `make test-windows`."""

import pytest


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path_factory):
    """Keeps every test away from the user's own files."""
    folder = tmp_path_factory.mktemp("José")
    for kind in ("config", "data", "cache"):
        monkeypatch.setenv(f"XDG_{kind.upper()}_HOME", str(folder / kind))
    for variable in ("GITHUB_WORKSPACE", "PYTHONUTF8", "PYTHONIOENCODING"):
        monkeypatch.delenv(variable, raising=False)
    return folder
