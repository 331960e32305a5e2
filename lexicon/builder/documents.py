"""Prepares the documents that the judge is fitted to, and those that it is measured on.

Every genre must come both with errors and without, and both at a text's start and far into it. Otherwise the trees
learn to tell the sets apart. So a set of errors is shuffled together with corrected copies of its sentences, a clean
set is also used cut up, and errors are planted in all those copies. A record is "buried" by putting clean text before
it, so that its error is far into a document.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from random import Random

from builder import slipsites
from builder.cache import Cache
from builder.constructions import Constructions, plant_in_constructions
from builder.planted import SLIP, Plantable, Planter, plant, plant_in_gaps
from builder.planting import ErrorKind, Site
from builder.rewriting import CITATION, COMMAND, QUESTION, SUBJUNCTIVE, Rewriter
from purview.evaluate.annotated import OPTIONAL, PLANTED, Record
from purview.evaluate.running_text import DEPTH, buried, cut, in_paragraphs, sentences, without_errors, woven
from purview.evaluate.validation import GAPS_SET
from purview.languages.english.pack import Pack

Sets = dict[str, list[Record]]
PLANTED_SET, SPECIALIST_SET, REWRITTEN_SET, CONSTRUCTIONS_SET = "planted", "specialist", "rewritten", "constructions"
# Of the sentences of the corrections, one in so many is copied.
_COPY_ONE_IN = 3
_RESCORED_ONE_IN = 2
# How many errors of each kind are buried, to be measured: from each set, and of the planted ones.
_MOST_BURIED = {"realword": 200, "nonword": 100}
_MOST_PLANTED = 80
# A set of errors with more sentences than this to a record is one of paragraphs.
_MOST_SENTENCES = 4
# How many statements are rewritten in each way, and in one of how many questions the verb is then made wrong.
_MOST_REWRITTEN = {QUESTION: 1500, COMMAND: 400, SUBJUNCTIVE: 400, CITATION: 400}
_WRONG_QUESTION_ONE_IN = 2


def is_word_list(records: list[Record]) -> bool:
    return all(record.text.isalpha() for record in records)


def _has_real_errors(records: list[Record]) -> bool:
    return any(not error.kind.startswith(PLANTED) for record in records for error in record.errors)


def _paragraph_size(records: list[Record]) -> int:
    """Returns the mean number of sentences in a record if this is a set of errors in paragraphs, and otherwise 0."""
    size = round(sum(len(list(sentences(record))) for record in records) / len(records))
    return size if size > _MOST_SENTENCES and _has_real_errors(records) else 0


def _correct_copies(records: list[Record]) -> list[Record]:
    """Returns error-free text from a set: its records corrected, or cut in two if it is a clean set."""
    if not _has_real_errors(records):
        return [part for record in records for part in cut(record)]
    return list({copy.text: copy for copy in map(without_errors, records) if copy}.values())


class Documents:
    """Makes documents from annotated sets, with correct copies and planted errors."""

    def __init__(
        self,
        sets: Sets,
        cache: Cache,
        specialist: Sequence[Record] = (),
        gaps: Sequence[Record] = (),
        constructions: Constructions | None = None,
    ) -> None:
        """The `specialist` records have their slips planted already. They and the `constructions` are only fitted to.

        The `gaps` have only the errors between words labelled, and may share sentences with the sets.
        """
        fold_keys = {record.text: record.fold_key for records in sets.values() for record in records}
        in_folds = [one._replace(original_fold_key=fold_keys.get(one.text, one.fold_key)) for one in gaps]
        self._gaps = {GAPS_SET: in_folds} if gaps else {}
        self._specialist = list(specialist)
        # Paragraphs are dealt into folds by the sentence, since other sets may have the same sentences.
        self._sizes = {name: size for name, records in sets.items() if records and (size := _paragraph_size(records))}
        sets = sets | {name: [one for record in sets[name] for one in sentences(record)] for name in self._sizes}
        self._sets = sets
        running = {name: records for name, records in sets.items() if not is_word_list(records)}
        self._planter = Planter(cache, (record for records in running.values() for record in records))
        self._copies = {name: self._planter.survey(_correct_copies(records)) for name, records in running.items()}
        self._constructions = plant_in_constructions(self._planter, constructions or {})

    def for_fitting(self) -> Sets:
        """Returns each set together with copies of it that have planted errors."""
        documents = dict(self._sets)
        for name, copies in self._copies.items():
            records, planted = self._sets[name], plant(copies)
            documents[name] = list(woven(records + planted)) if _has_real_errors(records) else records + planted
        documents |= {REWRITTEN_SET: list(woven(self._rewritten())), SPECIALIST_SET: self._specialist}
        documents[CONSTRUCTIONS_SET] = list(woven(self._constructions.of_words))
        return {name: records for name, records in documents.items() if records}

    def _rewritten(self) -> list[Record]:
        """Returns correct statements rewritten in each way. Some of the questions are then made wrong."""
        rewriter, random = Rewriter(Pack()), Random(0)
        by_kind: dict[str, list[Record]] = defaultdict(list)
        for records in ([copy.record for copy in copies] for copies in self._copies.values()):
            for record, tokens in zip(records, self._planter.parsed(records), strict=True):
                for kind, text in rewriter.variants(record.text, tokens):
                    by_kind[kind].append(Record(text, [], record.name, record.fold_key))
        chosen = {kind: random.sample(by_kind[kind], min(n, len(by_kind[kind]))) for kind, n in _MOST_REWRITTEN.items()}
        rewritten = chosen[COMMAND] + chosen[SUBJUNCTIVE] + chosen[CITATION]
        for number, question in enumerate(self._planter.survey(chosen[QUESTION])):
            sites = [site for site in question.sites if site.kind == ErrorKind.AGREEMENT_QUESTION]
            rewritten.append(question.with_errors(sites[:1] if number % _WRONG_QUESTION_ONE_IN == 0 else []))
        return rewritten

    def for_fitting_gaps(self) -> Sets:
        """Returns the records whose gaps are labelled, the clean sets, and copies with errors planted in their gaps."""
        documents = {name: plant_in_gaps(copies) for name, copies in self._copies.items()}
        for name, planted in documents.items():
            planted += [] if _has_real_errors(self._sets[name]) else self._sets[name]
        return documents | {CONSTRUCTIONS_SET: self.constructions_with_gaps()} | self._gaps

    def constructions_with_gaps(self) -> list[Record]:
        return list(woven(self._constructions.of_gaps))

    def of_corrections(self, sources: Mapping[str, list[Record]], for_gaps: bool = False) -> Sets:
        """Returns each source of real corrections, shuffled with some copies that have planted errors."""
        copies = {name: _correct_copies(records[::_COPY_ONE_IN]) for name, records in sources.items()}
        surveyed = self._planter.survey([copy for own in copies.values() for copy in own])
        planted = iter(plant_in_gaps(surveyed) if for_gaps else plant(surveyed))
        return {name: list(woven([*sources[name], *(next(planted) for _ in own)])) for name, own in copies.items()}

    def for_measuring(self) -> Sets:
        """Returns the sets as they are; records with one error, alone and buried; and planted errors, buried."""
        documents = self._sets | {name: list(in_paragraphs(self._sets[name], n)) for name, n in self._sizes.items()}
        for name, copies in self._copies.items():
            if name not in self._sizes and (chosen := _with_one_error(self._sets[name])):
                clean = [copy.record for copy in copies]
                documents[f"{name}, alone"] = chosen
                documents[f"{name}, buried"] = [buried(record, clean) for record in chosen]
        return documents | self._gaps | {PLANTED_SET: self._buried_planted_errors()}

    def _buried_planted_errors(self) -> list[Record]:
        by_kind: dict[str, list[tuple[str, Plantable, Site]]] = defaultdict(list)
        for name, copies in self._copies.items():
            for copy in copies:
                for site in (site for site in copy.sites if site.kind not in (SLIP, *slipsites.KINDS)):
                    by_kind[site.kind].append((name, copy, site))
        clean = {
            name: [c.record for c in copies if len(c.record.text) < DEPTH] for name, copies in self._copies.items()
        }
        return [
            buried(copy.with_errors([site]), clean[name])
            for kind, sites in sorted(by_kind.items())
            for name, copy, site in Random(kind).sample(sites, min(len(sites), _MOST_PLANTED))
        ]


def for_rescorer(documents: Sets) -> Sets:
    """Returns the documents with the clean sets thinned, since the neural model is slow."""
    return {name: own if _has_real_errors(own) else own[::_RESCORED_ONE_IN] for name, own in documents.items()}


def _with_one_error(records: list[Record]) -> list[Record]:
    """Returns records that have exactly one error, up to the limit for each kind."""

    def kinds(record: Record) -> list[str]:
        return [error.kind for error in record.errors if error.kind != OPTIONAL]

    chosen = []
    for kind, most in _MOST_BURIED.items():
        of_kind = [record for record in records if kinds(record) == [kind]]
        chosen += of_kind[:most]
    return chosen
