import shutil
import signal
import tempfile
from pathlib import Path

import pytest

from lsp_client import LanguageClient
from purview import paths
from purview.engine.checker import Checker
from purview.languages.english.pack import Pack
from purview.languages.hunspell import install
from purview.languages.hunspell.folder import added_languages
from purview.serve.client import Client
from purview.serve.endpoint import Endpoint
from purview.serve.launch import ensure_daemon
from purview.system import locked
from support import BIN, purview
from terminal import Terminal


@pytest.fixture(autouse=True, scope="session")
def interruptible():
    """A shell has its background jobs ignore Ctrl-C, and the programs that the tests interrupt would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def home(monkeypatch):
    """Keeps every test away from the user's own files and daemon. Short, because a socket goes in it."""
    folder = Path(tempfile.mkdtemp(prefix="pv", dir="/tmp"))
    for variable in ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(folder / variable.split("_")[variable != "HOME"].lower()))
    (folder / "home").mkdir()
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("PATH", str(BIN), prepend=":")
    socket = paths.socket_file()
    yield folder
    if Endpoint(socket).holder():
        purview("stop", "--socket", socket)
    # An editor that is ending may still be removing files of its own.
    shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture(scope="session")
def pack():
    return Pack()


@pytest.fixture(scope="session")
def checker(pack, tmp_path_factory):
    # It outlives each test's home, and must not find a neural model of the user's.
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
        return Checker(personal=False, pack=pack)


@pytest.fixture
def edited_rules(tmp_path):
    """Gives a checker whose copy of a rule file lacks the rules that begin so."""

    def without(file, *beginnings):
        rules = shutil.copytree(paths.RULES, tmp_path / "rules")
        lines = (rules / file).read_text().splitlines(keepends=True)
        kept = [line for line in lines if not line.startswith(beginnings)]
        assert len(kept) == len(lines) - len(beginnings)
        (rules / file).write_text("".join(kept))
        return Checker(personal=False, pack=Pack(rules=rules))

    return without


@pytest.fixture
def endpoint():
    endpoint = Endpoint(paths.socket_file())
    ensure_daemon(endpoint)
    return endpoint


@pytest.fixture
def client(endpoint):
    with Client(endpoint) as client:
        yield client


@pytest.fixture
def language_server():
    """Starts one with the flags given."""
    clients = []
    yield lambda *flags: clients.append(LanguageClient(*flags)) or clients[-1]
    for client in clients:
        client.close()


@pytest.fixture
def terminal(home):
    terminal = Terminal(home)
    try:
        yield terminal
        assert terminal.ask("(onlooker-errors)") == []
    finally:
        terminal.close()


@pytest.fixture(scope="session")
def compiled_languages(tmp_path_factory, worker_id):
    """A folder with four of the system's dictionaries added, once for all the workers."""
    base = tmp_path_factory.getbasetemp()
    shared = base if worker_id == "master" else base.parent
    with locked(shared), pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(shared / "languages"))
        for code in {"de_DE", "es_ES", "fr_FR", "ru_RU"} - added_languages().keys():
            install.add(code)
        return paths.languages_folder()


@pytest.fixture
def languages(home, compiled_languages):
    """The test's user has added German, Spanish, French and Russian."""
    return shutil.copytree(compiled_languages, paths.languages_folder())
