"""How likely the detector found an error at the word."""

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
