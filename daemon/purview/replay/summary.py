"""Sums up replays."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from purview.replay.replay import Outcome


def percentiles(seconds: Sequence[float]) -> dict[str, float]:
    """Returns the 50th, 90th and 99th percentiles, in milliseconds."""
    ordered = sorted(seconds) or [0.0]
    return {f"p{rank}": round(1000 * ordered[len(ordered) * rank // 100], 2) for rank in (50, 90, 99)}


def figures(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """Returns the totals over the outcomes, as `--json` prints them."""
    verdicts = sum((outcome.verdicts for outcome in outcomes), Counter[str]())
    return {
        "words": sum(outcome.words for outcome in outcomes),
        "verdicts": {name: verdicts[name] for name in ("accept", "correct", "error")},
        "caught": sum(outcome.caught for outcome in outcomes),
        "keystrokes": sum(outcome.keystrokes for outcome in outcomes),
        "keystrokes_saved": sum(outcome.keystrokes_saved for outcome in outcomes),
        "latency_ms": percentiles([seconds for outcome in outcomes for seconds in outcome.latencies]),
    }


def describe(outcomes: Sequence[Outcome]) -> str:
    """Returns the totals as a table for people."""
    total = figures(outcomes)
    rows = {
        "logs": len(outcomes),
        "words": total["words"],
        "verdicts": ", ".join(f"{count} {name}" for name, count in total["verdicts"].items()),
        "automatic corrections": sum(len(outcome.corrections) for outcome in outcomes),
        "errors caught before the writer backtracked": total["caught"],
        "keystrokes saved": f"{total['keystrokes_saved']} of {total['keystrokes']}",
        "latency": ", ".join(f"{name} {value} ms" for name, value in total["latency_ms"].items()),
    }
    return "\n".join(f"{name + ':':45}{value}" for name, value in rows.items())
