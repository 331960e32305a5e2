"""Records the README's animation: record_demo.py EMACS OUTPUT.gif

It types into a real Emacs in a pseudo-terminal, with the checkout's Purview and no neural model, and draws each state
of the screen as a frame.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pexpect
import pyte
from PIL import Image, ImageColor, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[1]
COLUMNS, ROWS = 74, 8
FONT_SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 20, 12, 26, 10
SECONDS_A_KEY, SECONDS_A_FRAME, SECONDS_TO_START = 0.11, 0.05, 8.0
META_O = "\x1bo"
# What is typed, and for how many seconds the typist then waits.
SCRIPT = [
    ("I did not recieve teh parcel, which came form Spain on tuesday.\r", 1.0),
    ("Perhaps it is becuase of a bug in travel_cfg.yml.\r", 1.0),
    ("The boxes that came with it is empty. ", 2.0),
    ([META_O], 3.5),
]
SET_UP = """(progn (require 'purview) (setq purview-program (executable-find "purview") frame-background-mode 'light)
  (frame-set-background-mode nil) (menu-bar-mode -1) (global-set-key (kbd "M-o") #'purview-accept)
  (global-set-key (kbd "C-c z") #'purview-take-back) (switch-to-buffer "letter") (text-mode)
  (setq mode-line-format '(" %b   Text" minor-mode-alist)) (purview-mode) (run-at-time 1 nil #'message nil))"""


class Recording:
    """An Emacs, the screen that its output draws, and the frames taken of that so far."""

    def __init__(self, emacs: str, environment: dict[str, str]) -> None:
        arguments = ["-nw", "-Q", "-L", str(ROOT / "elisp"), "--eval", SET_UP]
        self.emacs = pexpect.spawn(emacs, arguments, env=environment, dimensions=(ROWS, COLUMNS))
        self.emacs.delaybeforesend = None
        self._screen = pyte.Screen(COLUMNS, ROWS)
        self._stream = pyte.ByteStream(self._screen)
        self._fonts = {False: _font("monospace"), True: _font("monospace:bold")}
        # Each frame, and the time at which it was taken.
        self._frames: list[tuple[Image.Image, float]] = []

    def wait(self, seconds: float, is_recorded: bool = True) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            time.sleep(min(left, SECONDS_A_FRAME))
            with suppress(pexpect.TIMEOUT):
                self._stream.feed(self.emacs.read_nonblocking(1 << 16, timeout=0))
            if is_recorded and self._screen.dirty:
                self._screen.dirty.clear()
                self._frames.append((self._draw(), time.monotonic()))

    def _draw(self) -> Image.Image:
        image = Image.new("RGB", (COLUMNS * CELL_WIDTH + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN), "white")
        pen, cursor = ImageDraw.Draw(image), self._screen.cursor
        for row in range(ROWS):
            for column in range(COLUMNS):
                cell = self._screen.buffer[row][column]
                ink, paper = _colour(cell.fg, "black"), _colour(cell.bg, "white")
                if cell.reverse != ((row, column) == (cursor.y, cursor.x)):
                    ink, paper = paper, ink
                left, top = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
                right, bottom = left + CELL_WIDTH - 1, top + CELL_HEIGHT - 1
                pen.rectangle((left, top, right, bottom), paper)
                if cell.data.strip():
                    pen.text((left, top), cell.data, ink, self._fonts[cell.bold])
                if cell.underscore:
                    pen.line((left, bottom - 2, right, bottom - 2), ink)
        return image

    def save(self, path: str) -> None:
        images, starts = zip(*self._frames, strict=True)
        ends = [*starts[1:], time.monotonic()]
        milliseconds = [round(1000 * (end - start)) for start, end in zip(starts, ends, strict=True)]
        images[0].save(path, save_all=True, append_images=images[1:], duration=milliseconds, loop=0)


def _font(pattern: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(subprocess.check_output(["fc-match", "--format=%{file}", pattern], text=True), FONT_SIZE)


def _colour(name: str, default: str) -> str:
    """Returns a colour of pyte's, which is a name or six hexadecimal digits, as Pillow writes it."""
    name = name.removeprefix("bright")
    if name == "default":
        return default
    return name if name in ImageColor.colormap else f"#{name}"


def main(emacs: str, output: str) -> None:
    # With folders of its own, so that the user's daemon, habits and model play no part.
    with tempfile.TemporaryDirectory(prefix="purview-demo.", dir="/tmp") as folder:
        folders = dict.fromkeys(["HOME", "XDG_RUNTIME_DIR", "XDG_DATA_HOME", "XDG_CONFIG_HOME"], folder)
        environment = os.environ | folders | {"TERM": "screen-256color", "LC_ALL": "C.UTF-8"}
        recording = Recording(emacs, environment)
        try:
            recording.wait(SECONDS_TO_START, is_recorded=False)
            for keys, pause in SCRIPT:
                for key in keys:
                    recording.emacs.send(key)
                    recording.wait(SECONDS_A_KEY)
                recording.wait(pause)
            recording.save(output)
        finally:
            recording.emacs.close(force=True)
            subprocess.run(["purview", "stop"], env=environment, capture_output=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
