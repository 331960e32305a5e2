"""The documented configuration, with the real pre-commit, which installs Purview from a copy of this repository."""

import re
import subprocess

from end_to_end.newcomer import commit_a_copy
from support import ROOT


def test_the_hooks_stop_a_slip_in_a_file_or_a_message(tmp_path):
    source, project = commit_a_copy(tmp_path / "purview"), tmp_path / "project"
    project.mkdir()

    def run(*command, cwd=project):
        return subprocess.run(command, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    def commit(message):
        run("git", "add", ".")
        return run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-m", message)

    (form,) = [f for f in re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.S) if "repos:" in f]
    revision = run("git", "rev-parse", "HEAD", cwd=source).stdout.strip()
    (project / ".pre-commit-config.yaml").write_text(form.replace("URL", str(source)).replace("REVISION", revision))
    (project / ".purview.toml").write_text('exclude = ["old/"]\n')
    (project / "old").mkdir()
    (project / "old/draft.md").write_text("A wrod.\n")
    (project / "tool.py").write_text("recieve = 1\n")
    (project / "notes.md").write_text("We did not recieve it.\n")
    run("git", "init", "-q")
    assert run("pre-commit", "install").returncode == 0

    refused = commit("Add the notes")
    assert refused.returncode == 1 and "notes.md:1:12: recieve -> receive" in refused.stdout, refused.stdout
    assert "draft.md" not in refused.stdout and "tool.py" not in refused.stdout
    (project / "notes.md").write_text("We did not receive it.\n")
    refused = commit("Add teh notes")
    assert refused.returncode == 1 and "COMMIT_EDITMSG:1:5: teh -> the" in refused.stdout, refused.stdout
    assert commit("Add the notes").returncode == 0

    run("git", "checkout", "-q", "-b", "nd/teh-index")
    (project / "index.md").write_text("All is well.\n")
    assert commit("Add the index").returncode == 0
    run("git", "checkout", "-q", "-")
    merged = run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "merge", "--no-ff", "--log", "-")
    assert merged.returncode == 0 and "Purview (commit message)" in merged.stdout, merged.stdout
