"""Draws from the corpus the sentences with constructions that the sets have too few of, such as dates and questions.

planting.toml describes each. An error is planted in the construction in half of its sentences, and the others show the
judge what is right there.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from builder import corpus
from builder.cache import Cache
from builder.gapsites import GapKind
from builder.planted import Planter
from purview import paths
from purview.evaluate.annotated import Record
from purview.text.files import read_toml

_PLANTING = paths.RULES / "planting.toml"
_SENTENCE = re.compile(r"(?:^|(?<=[a-z]{2}[.?!] ))[A-Z][^.?!\"“”()\[\]:;]{20,170}[a-z0-9][.?](?= [A-Z]|$)")
# How many lines are looked at in each file.
_MOST_LINES = 40_000
# The sentences with each construction, by its name.
Constructions = Mapping[str, list[str]]


class Planted(NamedTuple):
    """The sentences, right and wrong, by whether their errors are in words or between them."""

    of_words: list[Record]
    of_gaps: list[Record]


def _described() -> dict[str, Any]:
    described: dict[str, Any] = read_toml(_PLANTING)["constructions"]
    return described


def _sentences(folder: Path) -> Iterator[str]:
    for path in corpus.corpus_files(folder):
        lines = corpus.lines(path)
        for line in Random(path.name).sample(lines, min(len(lines), _MOST_LINES)):
            yield from _SENTENCE.findall(line)


def _draw(folder: Path) -> Constructions:
    sentences = sorted(set(_sentences(folder)))
    Random(0).shuffle(sentences)
    drawn: dict[str, list[str]] = defaultdict(list)
    for name, construction in _described().items():
        for sentence in filter(re.compile(construction["pattern"]).search, sentences):
            drawn[name].append(sentence)
            if len(drawn[name]) == construction["sentences"]:
                break
    return dict(drawn)


def draw_constructions(cache: Cache, folder: Path) -> Constructions:
    inputs = [*corpus.corpus_files(folder), _PLANTING, Path(__file__)]
    return cache.stage("constructions", inputs, lambda: _draw(folder))


def plant_in_constructions(planter: Planter, constructions: Constructions) -> Planted:
    planted, random, described = Planted([], []), Random(0), _described()
    for name, sentences in constructions.items():
        kinds, pattern = described[name]["errors"], re.compile(described[name]["pattern"])
        records = planted.of_gaps if set(kinds) <= set(GapKind) else planted.of_words
        for number, text in enumerate(planter.survey([Record(sentence, []) for sentence in sentences])):
            spans = [match.span() for match in pattern.finditer(text.record.text)]
            sites = [
                site
                for site in (*text.sites, *text.gap_sites)
                if site.kind in kinds and any(start <= site.start <= end for start, end in spans)
            ]
            records.append(text.with_errors([random.choice(sites)] if sites and number % 2 else []))
    return planted
