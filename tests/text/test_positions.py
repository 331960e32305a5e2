import random

from purview.text.positions import Edit, Lines, Spans


def test_lines_end_in_any_of_the_three_ways():
    assert list(map(Lines("a\r\nb\rc\nd").locate, (0, 3, 5, 8))) == [(1, 1), (2, 1), (3, 1), (4, 2)]


def test_spans_follow_edits_like_a_flag_on_each_character():
    generator = random.Random(2)
    flags, spans = [False] * 30, Spans(limit=1000)
    for _ in range(1000):
        at = generator.randint(0, len(flags))
        edit = Edit(at, generator.randint(0, min(3, len(flags) - at)), generator.randint(0, 3))
        flagged = generator.random() < 0.5
        spans.apply_edit(edit)
        if flagged:
            spans.add(at, at + edit.inserted)
        flags[at : at + edit.removed] = [flagged] * edit.inserted
        assert [spans.holds(offset) for offset in range(len(flags))] == flags
