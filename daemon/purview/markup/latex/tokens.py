"""The tokens of LaTeX: all in a text that is not plain words. A group's name in the pattern is the token's kind."""

import re
from typing import Any

_LENGTH = r"[-+]?(?:\d++\.?\d*+|\.\d++)[ ]?(?:true)?(?:pt|em|ex|cm|mm|in|bp|sp|pc|mu|fil{1,3})\b"
_OVERLAY = r"(?:<(?=[^>\n]{0,30}[\d+])[-+\w,.|@:() ]{1,40}>)?"
_TOKEN = rf"""
    (?=[]\\{{}}$%&~`'|\n]) (?:
      (?P<paragraph>\n(?:[ \t]*+\n)++)
    | (?P<letter>\{{LETTER\}} | LETTER | \\[-%$&\#_{{}}])
    | (?P<begin>\\begin[ \t]*+\{{(?P<begun>[^{{}}\\%\n]*+)\}}{_OVERLAY})
    | (?P<end>\\end[ \t]*+\{{(?P<ended>[^{{}}\\%\n]*+)\}})
    | (?P<macro>\\(?P<name>[A-Za-z][A-Za-z@]*+|@[a-z][A-Za-z@]*+)\*?{_OVERLAY})
    | (?P<formula>\$ | \\[(\[])
    | (?P<comment>%.*)
    | (?P<typewriter>\{{[ ]?\\(?:TYPEWRITER)(?![A-Za-z]))
    | (?P<open>\{{) | (?P<close>\}}) | (?P<bracket>\])
    | (?P<block>& | \\\\\*?(?:\[[^][\n]{{0,40}}\])?)
    | (?P<short_verb>\|(?![\s|])(?:(?![ ][&%])[^|\n]){{1,200}}+(?<!\s)\|)
    | (?P<space>~ | \\[ ,;:!>] | \\(?=\n))
    | (?P<mark>``?|''|\\.) )"""
# What follows one of TeX's own commands, as in \vskip 2pt plus 1fil.
AMOUNT = re.compile(rf"[ ]?(?:=|to\b)?[ ]?{_LENGTH}(?:[ ]?(?:plus|minus)[ ]?{_LENGTH})*+")


def token_pattern(table: dict[str, Any]) -> re.Pattern[str]:
    """Compiles the pattern of tokens, with the letters, accents and typewriter macros of latex.toml."""
    letters, accents, typewriter = ("|".join(table[key].split()) for key in ("letters", "accents", "typewriter"))
    base = r"(?:\{\\?\w{0,2}\}|\\[ij](?![A-Za-z])[ ]?|\w)"
    letter = rf"""\\(?:[`'^"~=.]{base}|(?:{accents})(?![A-Za-z])[ ]?{base}
                     |(?:{letters})(?![A-Za-z])(?:\{{\}}|[ ](?=[a-z]))?)"""
    return re.compile(_TOKEN.replace("LETTER", letter).replace("TYPEWRITER", typewriter), re.VERBOSE)
