"""How likely the detector found an error at the word, and earlier in its sentence."""

from purview.languages.english.component import Component
from purview.languages.english.detector import Detector
from purview.view import Options, Status


class Suspicion(Component):
    """Gives a common word the detector's log odds."""

    detector: Detector

    def add_features(self, options: Options) -> None:
        if options.view.word.status is Status.ORDINARY:
            # Its last digits depend on the size of the batch.
            options.keep["detector: log odds"] = round(self.detector.suspicion(options.view), 1)


class Fluency(Component):
    """Says how doubtful the sentence's earlier words are. A writer who errs in one place is likelier to in another."""

    detector: Detector

    def add_features(self, options: Options) -> None:
        view = options.view
        if view.word.status not in (Status.ORDINARY, Status.GAP):
            return
        # An error in the focus casts doubt on the word before it. Later words would have to be scored afresh.
        before = enumerate([*view.earlier, *view.words[: view.focus]][:-1], -len(view.earlier))
        odds = [self.detector.suspicion_at(view, index) for index, word in before if word.status is Status.ORDINARY]
        if odds:
            options.keep["fluency: mean doubt"] = round(sum(odds) / len(odds), 1)
            options.keep["fluency: most doubt"] = round(max(odds), 1)
