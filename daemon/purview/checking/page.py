"""Formats findings as one self-contained HTML page: the text, shaded by probability."""

from html import escape

from purview.checking.checked_file import CheckedFile
from purview.view.verdicts import Verdict

# The notes are drawn by the style sheet, so the page's text is the writer's and nothing else.
HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Purview</title>
<style>
:root { color-scheme: light dark; }
body { max-width: 52rem; margin: 2rem auto 12rem; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; }
h2 { font-size: 1.1rem; overflow-wrap: anywhere; }
h2 small { font-weight: normal; opacity: .7; }
pre { position: relative; white-space: pre-wrap; overflow-wrap: anywhere; font: .95rem/1.7 ui-monospace, monospace; }
mark { color: inherit; border-radius: 3px; background: rgb(230 60 40 / calc(.1 + .5 * var(--p))); cursor: help; }
mark.error { background: rgb(170 70 220 / calc(.1 + .5 * var(--p))); }
mark:hover, mark:focus { outline: 2px solid; }
mark:is(:hover, :focus)::after {
  content: attr(data-note); position: absolute; left: 0; z-index: 1; margin-top: 2em; padding: .6em .9em;
  white-space: pre-wrap; font: .9rem/1.5 system-ui, sans-serif; color: CanvasText; background: Canvas;
  border: 1px solid GrayText; border-radius: 6px; box-shadow: 0 3px 12px rgb(0 0 0 / .3); pointer-events: none;
}
</style>"""
FOOT = "</html>"


def _note(finding: Verdict, text: str) -> str:
    """Returns the text of a finding's tooltip."""
    lines = [f"{finding.message} ({finding.probability:.0%})"]
    if finding.suggestions:
        lines.append(f"Suggestions: {', '.join(finding.suggestions)}")
    if finding.context:
        start, end = finding.context
        lines.append(f"Context: {' '.join(text[start:end].split())}")
    return "\n".join(lines)


def section(file: CheckedFile) -> str:
    """Returns one file's part of the page, which goes between `HEAD` and `FOOT`."""
    text = file.text
    pieces = []
    position = 0
    for finding in file.findings:
        note = escape(_note(finding, text))
        attributes = f'class="{finding.verdict}" style="--p:{finding.probability:.2f}" tabindex="0"'
        pieces.append(
            f'{escape(text[position : finding.start])}<mark {attributes} data-note="{note}" '
            f'aria-description="{note}">{escape(finding.text)}</mark>'
        )
        position = finding.end
    count = "1 finding" if len(pieces) == 1 else f"{len(pieces)} findings"
    # A browser drops a line end that comes straight after <pre>, so one is given for it to drop.
    body = f"<pre>\n{''.join(pieces)}{escape(text[position:])}</pre>"
    page = f"<h2>{escape(file.label)} <small>{count}</small></h2>\n{body}"
    return page.encode("ascii", "xmlcharrefreplace").decode()
