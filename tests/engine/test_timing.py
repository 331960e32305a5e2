"""The timing of keys, as evidence of which slip was made."""

import json

import pytest

from purview.engine.editing.stretch import Stretch
from purview.errors import PurviewError
from purview.serve import wire
from purview.text.positions import Edit
from support import Buffer, purview

LEAD, USUAL = "We have all been told that he was ", 150


def verdict(checker, word, intervals, usual=USUAL, **settings):
    """`intervals` are those that differ from the usual one, by the letter that they come before."""
    buffer = Buffer(checker, auto="off", **settings)
    buffer.text = f"{LEAD}{word} "
    buffer.point = len(buffer.text)
    times = tuple(intervals.get(at - len(LEAD), usual) for at in range(len(buffer.text)))
    buffer.document.apply_edit(Edit.replacing(0, "", buffer.text)._replace(intervals=times))
    found = buffer.document.check_typing(Stretch(0, buffer.text, (), "plain"), buffer.point, "moved")
    return next(one for one in found if one.text == word)


def test_the_intervals_choose_between_slips(checker):
    assert verdict(checker, "slwo", {3: 20}).probability > verdict(checker, "slwo", {}).probability
    assert verdict(checker, "hapy", {3: 400}).probability > verdict(checker, "hapy", {3: 30}).probability
    assert verdict(checker, "latre", {4: 20}).probability != verdict(checker, "latre", {4: 400}).probability


def test_keys_that_came_bunched_are_no_evidence(checker):
    without = verdict(checker, "slwo", {}, usual=None)
    assert verdict(checker, "slwo", {2: 1, 3: 0}) == verdict(checker, "slwo", {}, usual=20) == without
    assert verdict(checker, "slwo", {3: 20}, disable="timing") == without != verdict(checker, "slwo", {3: 20})


def test_intervals_cross_the_wire_and_bad_ones_are_refused():
    edit = Edit.replacing(3, "", "ab")._replace(intervals=(None, 120))
    assert wire.edits({"edits": [wire.edit_message(edit)]}) == [edit]
    for intervals in ([1], [1, -1], [1, "2"], [1, 2.5], 7):
        with pytest.raises(PurviewError, match="gaps"):
            wire.edits({"edits": [{"at": 0, "ins": "ab", "gaps": intervals}]})


def test_replay_sends_the_logs_times(tmp_path):
    def probability(last_interval):
        text, rows, now = f"{LEAD}slwo", [{"log": "a", "text": ""}], 0
        for at, key in enumerate(text):
            now += last_interval if at == len(text) - 1 else USUAL
            rows.append({"t": now, "at": at, "del": 0, "ins": key})
        (path := tmp_path / "a.keylog").write_text("".join(json.dumps(row) + "\n" for row in rows))
        return purview("replay", "--auto=off", path).stdout.partition("slwo -> slow (")[2].partition("%")[0]

    assert int(probability(20)) > int(probability(500))
