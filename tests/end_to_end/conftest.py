import pytest

from end_to_end.newcomer import Newcomer


@pytest.fixture
def newcomer(home, monkeypatch):
    return Newcomer(home, monkeypatch)
