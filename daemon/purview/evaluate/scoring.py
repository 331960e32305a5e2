"""Scores findings against annotated text. docs/accuracy.md says what the columns mean."""

from collections import Counter
from collections.abc import Iterable

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.evaluate.annotated import OPTIONAL, PLANTED, Error, Record
from purview.text.letters import fold

KINDS = ("nonword", "realword", "space", "phrase")
Figures = dict[str, float | None]


def tally(record: Record, findings: Iterable[Verdict]) -> Counter[str]:
    counts = Counter(words=len(record.text.split()))
    fixed, marked = set[Error](), set[Error]()
    for finding in findings:
        touched = {error for error in record.errors if error.touches(finding.start, finding.end)}
        mended = record.mended_by(finding.start, finding.end, finding.suggestions[0]) if finding.suggestions else []
        fixed.update(mended)
        marked.update(touched, mended)
        counts["stray"] += not touched and not mended
        if finding.auto and not (touched and all(error.kind == OPTIONAL for error in touched)):
            counts.update({"autos": 1, "right autos": bool(mended) or _is_part_of_fix(finding, touched)})
            counts["automatic nonwords"] += sum(error.kind == "nonword" for error in mended)
    for error in (error for error in record.errors if error.kind != OPTIONAL):
        counts.update(["errors", error.kind] + ["fixed", f"fixed {error.kind}"] * (error in fixed))
        counts[f"marked {error.kind}"] += error in marked
    return counts


def _is_part_of_fix(finding: Verdict, errors: Iterable[Error]) -> bool:
    """Neighbouring slips are labelled as one error, and mending one of them is still right."""
    return any(f" {fold(finding.suggestions[0])} " in f" {fold(error.fix)} " for error in errors)


def count(checker: Checker, settings: Settings, records: Iterable[Record]) -> Counter[str]:
    return sum((tally(record, checker.window(settings).findings(record.text)) for record in records), Counter())


def share(part: int, whole: int, scale: int = 100) -> float | None:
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


def planted_figures(counts: Counter[str]) -> dict[str, Figures]:
    """A row for each kind of planted error."""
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
