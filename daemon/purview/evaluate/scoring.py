"""Scores findings against annotated text. docs/accuracy.md says what the columns mean."""

from collections import Counter
from collections.abc import Iterable

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.evaluate import gaps
from purview.evaluate.annotated import OPTIONAL, PLANTED, Error, Record
from purview.text.letters import fold
from purview.view.verdicts import Verdict

KINDS = ("nonword", "realword", "space", "phrase")
_KINDS_OF_SLIP = ("nonword", "capitals", "realword", "stray key", "space")
Figures = dict[str, float | None]


def tally(record: Record, findings: Iterable[Verdict]) -> Counter[str]:
    """Returns the counts for one record, from which all the figures are worked out."""
    findings = list(findings)
    counts = (
        Counter(words=len(record.text.split())) + _tally_unasked(record, findings) + gaps.tally_gaps(record, findings)
    )
    fixed, marked = set[Error](), set[Error]()
    for finding in findings:
        touched = {error for error in record.errors if error.touches(finding.start, finding.end)}
        corrected = []
        if finding.suggestions:
            corrected = record.corrected_by(finding.start, finding.end, finding.suggestions[0])
        fixed.update(corrected)
        marked.update(touched, corrected)
        if not touched and not corrected:
            counts["stray"] += 1
        is_optional = bool(touched) and all(error.kind == OPTIONAL for error in touched)
        if finding.auto and not is_optional:
            counts["autos"] += 1
            if corrected or _is_part_of_fix(finding, touched):
                counts["right autos"] += 1
            counts["automatic nonwords"] += sum(error.kind == "nonword" for error in corrected)
    for error in record.errors:
        if error.kind == OPTIONAL:
            continue
        counts.update(["errors", error.kind])
        if error in fixed:
            counts.update(["fixed", f"fixed {error.kind}"])
        if error in marked:
            counts[f"marked {error.kind}"] += 1
    return counts


def _tally_unasked(record: Record, findings: list[Verdict]) -> Counter[str]:
    """Returns the counts for the automatic changes.

    Here every labelled slip counts, and only a change that gives exactly what was meant corrects one.
    """
    counts, corrected = Counter[str](), set[Error]()
    for finding in (finding for finding in findings if finding.auto):
        change = Error(finding.start, finding.end, finding.suggestions[0], "")
        near = [error for error in record.errors if error.start <= finding.end and finding.start <= error.end]
        groups = [[error] for error in near] + [near]
        exact = next((group for group in groups if record.corrected(group) == record.corrected([change])), [])
        is_part = any(f" {change.fix} " in f" {error.fix} " for error in near if " " in error.fix)
        corrected.update(exact)
        counts["changes"] += 1
        if not exact and not is_part:
            counts["wrong changes"] += 1
    for error in record.errors:
        kind = _kind_of_slip(record.text[error.start : error.end], error)
        counts.update(["slips", f"slips: {kind}"])
        if error in corrected:
            counts.update(["mended", f"mended: {kind}"])
    return counts


def _kind_of_slip(typed: str, error: Error) -> str:
    if error.kind != OPTIONAL:
        return error.kind
    if typed.lower() == error.fix.lower():
        return "capitals"
    return "stray key" if any(map(str.isalpha, error.fix)) else ""


def _is_part_of_fix(finding: Verdict, errors: Iterable[Error]) -> bool:
    """Whether the suggestion is part of an error's fix. Neighbouring slips are labelled as one error."""
    return any(f" {fold(finding.suggestions[0])} " in f" {fold(error.fix)} " for error in errors)


def count(checker: Checker, settings: Settings, records: Iterable[Record]) -> Counter[str]:
    """Checks each record as a new document, and returns the sum of their counts."""
    return sum((tally(record, checker.window(settings).findings(record.text)) for record in records), Counter())


def share(part: int, whole: int, scale: int = 100) -> float | None:
    """Returns `part` as a percentage of `whole`, or on another `scale`. None if the whole is 0."""
    return round(scale * part / whole, 1) if whole else None


def figures(counts: Counter[str]) -> Figures:
    def of(part: str, whole: str, scale: int = 100) -> float | None:
        return share(counts[part], counts[whole], scale)

    return {
        "errors": counts["errors"],
        "fixed": of("fixed", "errors"),
        **{kind: of(f"fixed {kind}", kind) for kind in KINDS},
        "nw marked": of("marked nonword", "nonword"),
        "stray/1k": of("stray", "words", 1000),
        "autos": counts["autos"],
        "auto ok": of("right autos", "autos"),
        "auto cover": of("automatic nonwords", "nonword"),
    }


def unasked_figures(counts: Counter[str]) -> Figures:
    return {
        "slips": counts["slips"],
        "mended": share(counts["mended"], counts["slips"]),
        **{kind: share(counts[f"mended: {kind}"], counts[f"slips: {kind}"]) for kind in _KINDS_OF_SLIP},
        "changes": counts["changes"],
        "right": share(counts["changes"] - counts["wrong changes"], counts["changes"]),
    }


def gap_figures(counts: Counter[str]) -> dict[str, Figures]:
    """Returns a row of figures for each kind of error between words, and one for them all."""

    def row(*kinds: str) -> Figures:
        errors, fixed, offered, right = (
            sum(counts[f"{name}: {kind}"] for kind in kinds)
            for name in ("gaps", "gaps fixed", "gaps offered", "gaps right")
        )
        return {"errors": errors, "fixed": share(fixed, errors), "offered": offered, "right": share(right, offered)}

    return {kind: row(kind) for kind in gaps.KINDS} | {"all": row(*gaps.KINDS)}


def planted_figures(counts: Counter[str]) -> dict[str, Figures]:
    """Returns a row of figures for each kind of planted error."""
    return {
        kind.removeprefix(PLANTED): {
            "errors": counts[kind],
            "marked": share(counts[f"marked {kind}"], counts[kind]),
            "fixed": share(counts[f"fixed {kind}"], counts[kind]),
        }
        for kind in sorted(counts)
        if kind.startswith(PLANTED)
    }


def markdown_table(heading: str, rows: dict[str, Figures]) -> str:
    columns = list(next(iter(rows.values()), {}))
    cells = [[heading, *columns], ["---", *["--:"] * len(columns)]]
    cells += [[name, *("-" if value is None else str(value) for value in row.values())] for name, row in rows.items()]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in cells)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
