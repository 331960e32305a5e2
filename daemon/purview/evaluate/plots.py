"""Draws two plain kinds of chart, as SVG."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

_COLOURS = ("#0072b2", "#009e73", "#d55e00")


def _text(x: float, y: float, text: object, anchor: str = "start", colour: str = "#222") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{escape(str(text))}</text>'


def _document(width: int, height: int, parts: Iterable[str]) -> str:
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" style="font: 12px sans-serif">'
    return "\n".join([head, '<rect width="100%" height="100%" fill="#fff"/>', *parts, "</svg>\n"])


def curves(series: Mapping[str, Sequence[float]], x_label: str, chosen: int) -> str:
    """Returns a chart of lines over 0, 1, 2 and so on, with a vertical rule at `chosen`."""
    values = [value for line in series.values() for value in line]
    low, high = min(0, *values), max(1, *values)
    last = max(1, max(map(len, series.values())) - 1)

    def across(x: float) -> float:
        return 50 + 530 * x / last

    def down(y: float) -> float:
        return 310 - 290 * (y - low) / (high - low)

    parts = ['<path d="M50 20V310H580" fill="none" stroke="#888"/>', _text(315, 348, x_label, "middle")]
    for quarter in range(5):
        x, y = round(last * quarter / 4), round(low + (high - low) * quarter / 4)
        parts += [_text(across(x), 326, x, "middle"), _text(44, down(y) + 4, y, "end")]
    parts.append(f'<path d="M{across(chosen):.0f} 20V310" stroke="#888" stroke-dasharray="4"/>')
    parts.append(_text(across(chosen), 14, f"{chosen} chosen", "middle"))
    for (name, line), colour in zip(series.items(), _COLOURS, strict=False):
        points = " ".join(f"{across(x):.1f},{down(y):.1f}" for x, y in enumerate(line))
        parts.append(f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(_text(586, down(line[-1]) + 4, name, colour=colour))
    return _document(700, 360, parts)


def differences(rows: Mapping[str, Mapping[str, float]]) -> str:
    """Returns a chart with a panel of bars for each column, to either side of zero."""
    columns = list(next(iter(rows.values())))
    parts = [_text(220, 45 + 17 * line, name, "end") for line, name in enumerate(rows)]
    for panel, (column, colour) in enumerate(zip(columns, _COLOURS, strict=False)):
        values = [row[column] for row in rows.values()]
        low, high = min(0, *values), max(0, *values)
        scale = 190 / ((high - low) or 1)
        zero = 240 + 260 * panel - low * scale
        parts.append(_text(335 + 260 * panel, 20, column, "middle", colour))
        for line, value in enumerate(values):
            left, width, top = zero + min(0, value) * scale, max(abs(value) * scale, 0.5), 34 + 17 * line
            parts.append(f'<rect x="{left:.1f}" y="{top}" width="{width:.1f}" height="13" fill="{colour}"/>')
            parts.append(_text(left + width + 4, top + 11, f"{value:+.1f}"))
    return _document(250 + 260 * len(columns), 45 + 17 * len(rows), parts)
