"""Random typing, pauses, completion, undo and motion give the same text with the mode on as off.

They may differ only by the corrections that `purview-list-corrections` lists. One difference is meant: a correction
that follows typing is a step of undo. So where one was, the Emacs with the mode off is given a step that changes nothing.
"""

import json
import os
import random
import time

import pytest

from terminal import Terminal

SEEDS = range(int(os.environ.get("RANDOM_TYPING_SEEDS", "3")))
START = "A zucchini, and zucchetti.\n\n"
PHRASES = [
    "I recieve it",
    "I am realy",
    "so teh dog",
    "it wasnt",
    "it is mostley",
    "we beleive so",
    "all is well.",
    "it is truely",
    "becuase of that.",
]
MOTIONS = [["C-a"], ["C-e"], ["M-b"], ["M-b", "M-b", "M-f"], ["M-a"], ["M->"], ["M->", "Enter"], ["C-a", "C-p"]]
PAUSE = None
SETUP = """(setq-local completion-at-point-functions
                       (list (lambda () (list (- (point) 5) (point) '("interesting" "international")))))
           (local-set-key [f5] #'completion-at-point)
           (local-set-key [f6] (lambda () (interactive)
                                 (with-selected-window (get-buffer-window "*Completions*")
                                   (goto-char (point-min)) (search-forward "interest") (choose-completion))))
           (local-set-key [f7] #'ignore)
           ;; Emacs also ends a step of undo every ten seconds, wherever the typing has got to.
           (advice-add 'undo-auto--boundary-timer :override #'ignore)
           (defvar first-key num-input-keys)"""
# A step is the number of keys so far, and the bounds that the slip would have in a text with no correction.
NOTE_STEPS = """(defvar steps nil)
                (advice-add 'purview--autocorrect :before
                  (lambda (beg wrong _)
                    (let ((place beg))
                      (pcase-dolist (`(,start . ,made) (purview--intact-corrections))
                        (when (< start beg)
                          (cl-incf place (- (length (purview--correction-wrong made))
                                            (length (purview--correction-right made))))))
                      (unless purview--join-undo-step
                        (push (list (- num-input-keys first-key) place (+ place (length wrong))) steps)))))"""
EMPTY_STEPS = """(purview-mode -1)
                 (add-hook 'pre-command-hook
                           (lambda () (pcase-dolist (`(,keys ,beg ,end) '{steps})
                                        (when (= keys (- num-input-keys first-key 1))
                                          (undo-boundary)
                                          (save-excursion
                                            (goto-char beg)
                                            (save-match-data
                                              (set-match-data (list beg end))
                                              (replace-match (buffer-substring beg end) t t)))
                                          (undo-boundary)))))"""
TAKE_ALL_BACK = """(purview-list-corrections)
                   (with-current-buffer "*Purview corrections*"
                     (prog1 (count-lines (point-min) (point-max))
                       (while (progn (goto-char (point-min)) (tabulated-list-get-id)) (purview-corrections-take-back))))"""


def random_steps(seed):
    """Each is text to type, a list of keys to press, or a pause."""
    generator = random.Random(seed)
    for _ in range(14):
        yield " " + generator.choice(PHRASES)
        perhaps_pause = [PAUSE] * generator.randint(0, 1)
        yield from generator.choice(
            [
                [" inter", ["F5"], PAUSE, ["F6"], " "],
                [" zuc", ["M-/"], *perhaps_pause, ["M-/"], " "],
                [" so", *perhaps_pause, ["C-_"] * generator.randint(1, 3), *perhaps_pause, " "],
                [" in", *perhaps_pause, ["C-_", "F7", "C-_"], " "],
                [" ", generator.choice(MOTIONS), *perhaps_pause, " ", ["C-b"]],
                [" it", ["BSpace"], "s ", *perhaps_pause],
            ]
        )


def play(terminal, steps, pause):
    for step in steps:
        if step is PAUSE:
            time.sleep(pause)
        elif isinstance(step, str):
            terminal.type(step)
        else:
            terminal.press(*step)
    terminal.pause()


@pytest.fixture
def twin(home):
    (home / "twin").mkdir()
    twin = Terminal(home / "twin")
    # With the mode off, nothing depends on the pace.
    twin.seconds_a_key = 0.01
    yield twin
    twin.close()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_text_differs_only_by_the_listed_corrections(terminal, twin, seed):
    steps = list(random_steps(seed))
    play(terminal.edit(text=START, after=SETUP + NOTE_STEPS), steps, pause=1.4)
    made = terminal.ask("(prin1-to-string (reverse steps))")
    play(twin.edit(text=START, after=SETUP + EMPTY_STEPS.format(steps=made)), steps, pause=0)
    print(json.dumps(steps), terminal.ask("(buffer-string)"))
    assert terminal.ask(TAKE_ALL_BACK) >= 3
    assert terminal.ask("(buffer-string)") == twin.ask("(buffer-string)")
