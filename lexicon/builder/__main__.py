"""The builder's command line."""

import argparse
import json
import sys
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

from builder import corpus, tagging
from builder.cache import Cache
from builder.channelmodel import write_channel
from builder.classmodel import write_class_model
from builder.clozemodel import write_cloze_model
from builder.compounds import write_compounds
from builder.confusionsets import write_confusions
from builder.corpus import Corpus
from builder.corrections import read_sources, write_corrections
from builder.differential import write_differential_grammars
from builder.expressions import write_expressions
from builder.graphs import write_lexicon
from builder.jargon import write_jargon
from builder.languages import write_languages
from builder.lettermodels import write_letter_models
from builder.lowercasemodel import write_lower_case_model
from builder.phrasemodel import write_fixed_phrases
from builder.rulecounts import write_phrase_counts
from builder.soundmodel import write_sounds
from builder.sources import NoData
from builder.tagmodel import write_tag_model
from builder.topics import write_topics
from builder.usagemodel import write_usage_model
from builder.vocabulary import MergedVocabulary
from builder.wordmodel import write_word_model
from purview import paths
from purview.errors import PurviewError
from purview.languages.english.pack import write_manifest


class Materials:
    """The inputs that the models are built from. Each is made when it is first asked for."""

    def __init__(self, cache: Cache, folder: Path, corrections: Path | None, discover_eigenunits: bool) -> None:
        self.cache = cache
        self.corrections = corrections or folder.parent / "corrections"
        self.commit_words = folder / "jargon.tsv"
        self.discover_eigenunits = discover_eigenunits
        self.files = corpus.corpus_files(folder)
        self.folder = folder
        self._inputs = corpus.corpus_inputs(folder)

    @cached_property
    def corpus(self) -> Corpus:
        return self.cache.stage("corpus", self._inputs, lambda: corpus.read_corpus(self.folder))

    @cached_property
    def corpus_with_marks(self) -> Corpus:
        return self.cache.stage("marks", self._inputs, lambda: corpus.read_corpus(self.folder, with_marks=True))

    @cached_property
    def tagged(self) -> tagging.TaggedCorpus:
        inputs = [*self._inputs, Path(tagging.__file__)]
        return self.cache.stage("tagged", inputs, lambda: tagging.tag_corpus(self.folder, self.cache.source("tagger")))

    @cached_property
    def vocabulary(self) -> MergedVocabulary:
        return MergedVocabulary(self.cache, self.corpus)


MODELS: dict[str, Callable[[Materials, Path], None]] = {
    "lexicon": lambda inputs, pack: print(json.dumps(write_lexicon(inputs.cache, inputs.vocabulary, pack))),
    "letters": lambda inputs, pack: write_letter_models(inputs.vocabulary, pack),
    "jargon": lambda inputs, pack: write_jargon(inputs.cache, inputs.vocabulary, inputs.commit_words, pack),
    "corrections": lambda inputs, pack: write_corrections(
        read_sources(inputs.corrections), pack / "corrections.marisa"
    ),
    "languages": lambda inputs, pack: write_languages(inputs.cache, pack),
    "channel": lambda inputs, pack: write_channel(inputs.vocabulary, pack),
    "sounds": lambda inputs, pack: write_sounds(inputs.cache, inputs.vocabulary, pack),
    "words": lambda inputs, pack: write_word_model(inputs.cache, inputs.corpus, inputs.vocabulary, pack),
    "tags": lambda inputs, pack: write_tag_model(inputs.tagged, pack),
    # These read the models above from the pack.
    "confusions": lambda inputs, pack: write_confusions(inputs.vocabulary, pack),
    "differential": lambda inputs, pack: write_differential_grammars(inputs.corpus, pack, inputs.discover_eigenunits),
    "classes": lambda inputs, pack: write_class_model(inputs.corpus, pack),
    "cloze": lambda inputs, pack: write_cloze_model(inputs.corpus_with_marks, pack),
    "compounds": lambda inputs, pack: write_compounds(inputs.corpus_with_marks, pack),
    "topics": lambda inputs, pack: write_topics(inputs.corpus, pack),
    "grammar": lambda inputs, pack: write_phrase_counts(inputs.folder, pack),
    "usage": lambda inputs, pack: write_usage_model(inputs.corpus, pack),
    "fixed-phrases": lambda inputs, pack: write_fixed_phrases(inputs.cache, inputs.corpus, inputs.files, pack),
    "expressions": lambda inputs, pack: write_expressions(inputs.cache, pack),
    "lower-case": lambda inputs, pack: write_lower_case_model(inputs.cache, inputs.folder, pack),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="builder", description="Build Purview's pack.")
    parser.add_argument("corpus", type=Path, help="a folder of .txt or .txt.xz files, one paragraph a line")
    parser.add_argument("--corrections", type=Path, help="a folder of real corrections (default: beside the corpus)")
    parser.add_argument("--only", nargs="+", choices=MODELS, help="build just these models")
    parser.add_argument("--discover-eigenunits", action="store_true", help="find the suffixes in the corpus")
    parser.add_argument("--cache", type=Path, default=Path(".cache/lexicon"))
    parser.add_argument("--output", type=Path, default=paths.PACK)
    arguments = parser.parse_args()
    pack = arguments.output
    try:
        inputs = Materials(
            Cache(arguments.cache), arguments.corpus, arguments.corrections, arguments.discover_eigenunits
        )
        pack.mkdir(parents=True, exist_ok=True)
        for name in arguments.only or MODELS:
            print(f"building {name}", file=sys.stderr)
            try:
                MODELS[name](inputs, pack)
            except NoData as error:
                print(f"{error}, so {name} stays as it is", file=sys.stderr)
    except PurviewError as error:
        sys.exit(f"builder: {error}")
    print(f"{pack}: {write_manifest(pack) / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
