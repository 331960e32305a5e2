import json
import os
import shutil
import subprocess
import sys
from argparse import Namespace

import pytest

from purview import paths
from purview.cli import model as command
from purview.errors import PurviewError
from purview.neural.conversion.gguf_file import GgufFile
from purview.neural.conversion.install import install
from purview.neural.scorer import Scorer
from support import ROOT, purview
from tiny_model import assert_scores_match, write_checkpoint, write_gguf


@pytest.fixture
def tiny(tmp_path):
    result = purview("model", "install", write_gguf(tmp_path / "tiny.gguf"))
    assert result.stdout.startswith("installed: Tiny") and "converting" in result.stderr
    return tmp_path / "tiny.gguf"


def test_the_converted_graph_agrees_with_a_float32_forward_pass(tiny):
    assert_scores_match(Scorer(paths.model_folder()), GgufFile(tiny), tolerance=0.75)


def test_odd_text_is_neither_special_nor_free(tiny):
    scorer = Scorer(paths.model_folder())
    assert len(scorer.tokens("<|im_end|>")) == len("<|im_end|>") and len(scorer.tokens(" the")) == 1
    assert scorer.tokens("z") == [0] and scorer.score("a", [" z"])[0] < scorer.score("a", [" "])[0]


def test_status_and_remove(tiny):
    assert purview("model", "status").stdout.startswith("installed: Tiny")
    assert purview("model", "remove").stdout == "removed\n" and not paths.model_folder().exists()
    assert (purview("model", "status").returncode, purview("model", "remove").returncode) == (1, 0)


def status_with(name, change):
    """What `model status` complains of while one of the model's files is changed so."""
    path = paths.model_folder() / name
    whole = path.read_bytes()
    path.write_bytes(change(whole))
    with pytest.raises(PurviewError, match="run `purview model install`") as raised:
        command.run(Namespace(action="status"))
    path.write_bytes(whole)
    return str(raised.value)


def test_status_names_a_file_with_one_wrong_bit_and_installing_mends_it(tmp_path):
    install(source := write_gguf(tmp_path / "tiny.gguf"))
    for name in ("embeddings.bin", "graph.onnx", "vocabulary.json", "model.json"):
        assert f"damage in {name}" in status_with(name, lambda data: data[:-1] + bytes([data[-1] ^ 1]))
    for key in (b'"name"', b'"layers"', b'"files"'):
        assert "damage" in status_with("model.json", lambda data, key=key: data.replace(key, key.upper()))
    (paths.model_folder() / "weights.bin").unlink()
    assert "weights.bin: No such file" in status_with("model.json", bytes)
    install(source)
    assert command.run(Namespace(action="status")) == 0


@pytest.mark.parametrize("version", [1, 2])
def test_status_tries_a_model_that_has_no_checksums_and_leaves_it_as_it_is(tmp_path, capsys, version):
    folder = paths.model_folder()
    if version == 1:
        shutil.copytree(ROOT / "tests/fixtures/model-format-1", folder)
    else:
        install(write_gguf(tmp_path / "tiny.gguf"))
        description = json.loads((folder / "model.json").read_text())
        del description["checksums"]
        (folder / "model.json").write_text(json.dumps(description))
    before = {path.name: path.read_bytes() for path in folder.iterdir()}
    assert command.run(Namespace(action="status")) == 0 and "no checksums" in capsys.readouterr().out
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == before
    for name in before.keys() - {"weights.bin"}:
        assert "damage" in status_with(name, lambda data: b"\xff" * len(data))


def test_any_other_file_is_refused_and_the_old_model_stays(tiny, tmp_path):
    (tmp_path / "text").write_text("Not a model at all.")
    (tmp_path / "short").write_bytes(tiny.read_bytes()[:20_000])
    (tmp_path / "empty").write_text("")
    write_gguf(tmp_path / "other", "gemma")
    write_gguf(tmp_path / "extra", extra=["blk.0.attn_q_norm"])
    causes = dict.fromkeys(("text", "short", "empty"), "not a whole GGUF")
    causes |= {"other": "'gemma'", "extra": "attn_q_norm", "absent": "No such file"}
    for name, cause in causes.items():
        result = purview("model", "install", tmp_path / name)
        assert result.returncode == 2 and cause in result.stderr and "Traceback" not in result.stderr
    assert purview("model", "status").returncode == 0 and len(list(paths.model_folder().parent.iterdir())) == 1


def test_a_checkpoints_folder_gives_the_same_model(tiny, tmp_path):
    from_gguf = Scorer(paths.model_folder()).score("The parcel", [" came", " is"])
    result = purview("model", "install", write_checkpoint(tmp_path / "Small", GgufFile(tiny)))
    assert result.stdout.startswith("installed: Small")
    assert Scorer(paths.model_folder()).score("The parcel", [" came", " is"]) == pytest.approx(from_gguf, abs=0.01)


def test_any_other_folder_is_refused_and_the_old_model_stays(tiny, tmp_path):
    changes = {"other": {"model_type": "gpt2"}, "deep": {"num_hidden_layers": 3}, "odd": {"hidden_size": []}}
    for name in (*changes, "short", "garbled", "bare"):
        write_checkpoint(tmp_path / name, GgufFile(tiny), **changes.get(name, {}))
    os.truncate(tmp_path / "short/model.safetensors", 20_000)
    (tmp_path / "garbled/tokenizer.json").write_text("{")
    (tmp_path / "bare/config.json").unlink()
    causes = {"other": "'gpt2'", "deep": "lacks the tensor blk.2", "odd": "another form", "short": "not a whole"}
    for name, cause in (causes | {"garbled": "not JSON", "bare": "config.json: No such file"}).items():
        result = purview("model", "install", tmp_path / name)
        assert result.returncode == 2 and cause in result.stderr and "Traceback" not in result.stderr
    assert purview("model", "status").stdout.startswith("installed: Tiny")


def test_a_broken_model_leaves_the_ordinary_verdict(tiny):
    plain = purview("check", "--no-neural", "--format=json", stdin="It is a grat day.")
    assert purview("check", "--format=json", stdin="It is a grat day.").stdout != plain.stdout
    graph = paths.model_folder() / "graph.onnx"
    graph.write_bytes(b"\xff" * graph.stat().st_size)
    broken = purview("check", "--format=json", stdin="It is a grat day.")
    assert broken.stdout == plain.stdout and "goes on without it" in broken.stderr


def test_without_a_model_none_of_this_is_imported():
    program = """import sys, purview.serve.server, purview.cli.check, purview.engine.checker as c, purview.engine.settings as s
list(c.Checker(True).window(s.Settings()).findings("A wrod."))
print({"onnxruntime", "onnx", "gguf", "tiktoken"} & sys.modules.keys())"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def test_the_runtime_keeps_no_record_of_its_use(tiny, home, monkeypatch):
    # Importing the scorer has set it in this process too.
    monkeypatch.delenv("ORT_DISABLE_TELEMETRY")
    before = set(home.rglob("*"))
    assert purview("check", "--jsonl", stdin='{"id": 1, "text": "It is a grat day."}').stderr == ""
    assert set(home.rglob("*")) == before
