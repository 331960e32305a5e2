"""`purview pipe`: speaks the ispell protocol on standard input and output."""

import os
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from purview.cli import complain, options
from purview.cli.terminal import escaped
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.languages.facts import ENGLISH, base_code, code_of, is_name_for
from purview.languages.hunspell.folder import added_languages
from purview.markup.syntaxes import PLAIN
from purview.serve.ispell import BANNER, VERSION_LINES, IspellPipe, dictionary_listing
from purview.text.files import Decoded, decode

# The names that ispell.el has for English dictionaries.
_DICTIONARIES = {"american": "en_US", "british": "en_GB", "canadian": "en_CA", "australian": "en_AU"}
_ANY_ENGLISH = ("english", "en", "default")
# Aspell's modes, and their syntaxes.
_MODES = {"tex": "latex", "html": "html", "sgml": "html", "markdown": "markdown", "texinfo": "texinfo", "email": "mail"}


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "Other flags are accepted and ignored. `purview -a`, `-l` and `-v` also lead here."
    parser.set_defaults(ignores_other_flags=True)
    parser.add_argument("-v", action="count", help="print the version line")
    parser.add_argument("-D", action="store_true", help="list the dictionaries, as Hunspell does")
    parser.add_argument("-l", action="store_true", help="only list the wrong words of standard input")
    parser.add_argument("--mode", help=f"the text's markup: {', '.join(_MODES)}")
    parser.add_argument("-t", dest="mode", action="store_const", const="tex", help="the text is LaTeX")
    parser.add_argument("-H", dest="mode", action="store_const", const="html", help="the text is HTML")
    dictionary = "american, british, a dialect's name or an added language; or several, joined by commas"
    parser.add_argument("-d", "--lang", "--master", metavar="DICTIONARY", default="default", dest="d", help=dictionary)
    parser.add_argument("-p", "--personal", metavar="FILE", help="a list of words to accept, and to save new ones in")
    parser.add_argument("-i", "--encoding", help="default: UTF-8, or Latin-1 for a line that is not")
    # These are ignored, but are declared so that they may be run together, or have a value that looks like a flag.
    for letter in "amBCPSbxnMNo":
        parser.add_argument(f"-{letter}", action="store_true", help=SUPPRESS)
    for letter in "wWTL":
        parser.add_argument(f"-{letter}", help=SUPPRESS)
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    if arguments.D:
        print("\n".join(dictionary_listing()))
        return 0
    if arguments.v:
        print(VERSION_LINES if arguments.v > 1 else BANNER)
        return 0
    settings = _with_dictionaries(options.settings(arguments, "."), arguments.d)
    checker = Checker(personal=True)
    # ispell.el hands on a "~" as it is.
    word_list = Path(os.path.expanduser(arguments.personal)) if arguments.personal else None  # noqa: PTH111
    pipe = IspellPipe(checker, settings, str(Path.cwd()), _MODES.get(arguments.mode, PLAIN), word_list)
    if not arguments.l:
        # In one write: a line end that came late would be taken for the first word's answer.
        print(BANNER + "\n", end="", flush=True)
    for data in sys.stdin.buffer:
        line = _decoded(data, arguments.encoding)
        text = line.text.rstrip("\r\n")
        try:
            answers = _wrong_words(pipe, text) if arguments.l else pipe.answer(text)
            reply = "".join(f"{answer}\n" for answer in answers)
            reply = escaped(reply) if sys.stdout.isatty() else reply
            sys.stdout.buffer.write(reply.encode(line.encoding, "replace"))
            sys.stdout.buffer.flush()
        except PurviewError as error:
            complain(str(error))
        for warning in checker.take_warnings():
            complain(warning)
    return 0


def _with_dictionaries(settings: Settings, names: str) -> Settings:
    """Returns the settings for the value of `-d`. Any name that is not of an added language is of a dialect."""
    if names == "default":
        return settings
    languages, dialects = [], []
    for name in names.split(","):
        added = [code for code in added_languages() if is_name_for(name, code)]
        if not added and base_code(code_of(name)) != ENGLISH and name not in (*_DICTIONARIES, *_ANY_ENGLISH):
            raise PurviewError(f"dialect cannot be {name!r:.60}, and it is no added language; see `purview languages`")
        languages += added or [ENGLISH]
        if not added and name not in _ANY_ENGLISH:
            dialects.append(_DICTIONARIES.get(name, name))
    settings = settings.updated({"languages": languages})
    return settings.updated({"dialect": dialects}) if dialects else settings


def _decoded(data: bytes, encoding: str | None) -> Decoded:
    """One line, which may be one word, is too little to guess a code page by."""
    for tried in (encoding,) if encoding else ("utf-8", "cp1252"):
        with suppress(PurviewError):
            return decode(data, "<stdin>", tried)
    return decode(data.replace(b"\0", b" "), "<stdin>", "latin-1")


def _wrong_words(pipe: IspellPipe, text: str) -> list[str]:
    return [verdict.text for verdict in pipe.verdicts(text) if verdict.verdict != "accept"]
