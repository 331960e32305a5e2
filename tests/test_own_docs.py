"""Our own manual, checked with every rule on. Quoted slips are exempted where they stand.

Its known false alarms are in a baseline, so that a new one shows. After a refit, read those and then note them with:

    purview check --no-neural --write-baseline tests/docs.baseline README.md CONTRIBUTING.md docs
"""

import re
from collections import Counter

from support import ROOT, US, json_rows, purview

MANUAL = "README.md", "CONTRIBUTING.md", "docs"
BASELINE = ROOT / "tests/docs.baseline"
# In 1,000 words. That is about what the README gives for a textbook.
MOST_FALSE_ALARMS = 2.0


def known_false_alarms():
    _, *entries = json_rows(BASELINE.read_text())
    return Counter((entry["path"].removeprefix("../"), entry["text"]) for entry in entries)


def test_the_manual_has_no_new_findings_and_the_baseline_no_stale_ones():
    result = purview("check", "--baseline", BASELINE, *MANUAL, cwd=ROOT)
    assert (result.returncode, result.stdout) == (0, "")
    # A stale entry would hide a false alarm that came back. These findings are from the cache.
    findings = json_rows(purview("check", "--format=json", *MANUAL, cwd=ROOT).stdout)
    found = Counter((finding["path"], " ".join(finding["text"].split())) for finding in findings)
    assert known_false_alarms() - found == Counter()


def test_the_known_false_alarms_are_few():
    pages = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *ROOT.glob("docs/*.md")]
    words = sum(len(page.read_text().split()) for page in pages)
    assert 1000 * known_false_alarms().total() / words <= MOST_FALSE_ALARMS


def test_the_example_in_the_readme_shows_what_is_printed(tmp_path):
    (session,) = re.findall(r"```console\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
    _, text, printed = re.split(r"^\$ .*\n", session, flags=re.M)
    (tmp_path / "letter.txt").write_text(text)
    assert purview("check", "letter.txt", cwd=tmp_path).stdout == printed


def test_the_way_of_a_keystroke_names_functions_where_they_are():
    places = re.findall(r"`([\w.-]+)`\s+in\s+`([\w/-]+\.(?:py|el))`", (ROOT / "CONTRIBUTING.md").read_text())
    assert len(places) > 15
    for names, file in places:
        source = (ROOT / file if file.endswith(".el") else ROOT / "daemon/purview" / file).read_text()
        for name in names.split("."):
            assert re.search(rf"(?:def |class |defun |\n){name}[ (:]", source), f"{file} has no {name}"


def test_the_example_proposer_and_witness_work(checker):
    defined = {}
    for example in re.findall(r"```python\n(.*?)```", (ROOT / "CONTRIBUTING.md").read_text(), re.S):
        exec(example, defined)
    drafts, resources = [], checker.pipeline(US).language.resources
    list(checker.window(US, observer=drafts.append).findings("We saw an ephant there."))
    (options, *_) = (draft.ranking.options for draft in drafts if draft.word.key == "ephant")
    assert "elephant" in [
        proposal.replacement
        for proposal in defined["ClippedStarts"](resources.search, resources.vocabulary).propose(options.view)
    ]
    defined["SameLength"]().add_features(options)
    assert options.candidates and all("same length" in candidate.features for candidate in options.candidates)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_within_the_manual_leads_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
    link = re.compile(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)")
    links = [(page, file, anchor) for page in pages for file, anchor in link.findall(page.read_text())]
    assert len(links) > 100
    for page, file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), f"{page.name} links to {file}"
        assert not anchor or anchor in anchors_of(target), f"{page.name} links to {file}#{anchor}"
