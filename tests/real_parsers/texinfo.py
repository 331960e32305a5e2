"""Texinfo as `makeinfo --xml` reads it. The text of paragraphs and titles is prose, and all else is shape."""

import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

from real_parsers import Parsed

BLOCKS = {"example", "smallexample", "lisp", "smalllisp", "verbatim", "tex", "html", "displaymath", "macro"}
PROSE = {"para", "sectiontitle", "settitle", "title", "subtitle", "heading", "subheading", "menudescription", "center"}
# These are prose where what is around them is.
THROUGH = {"emph", "strong", "dfn", "b", "i", "r", "w", "asis", "sansserif", "slanted", "pre"}
ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)\w+;|[\x00-\x08\x0b-\x1f]")


def parse(texts):
    # makeinfo has no way to go on to the next file after a fatal error, so each text has a run of its own.
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(parse_one, texts))


def parse_one(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.texi").write_text(text)
        command = ["makeinfo", "--xml", "--force", "--no-validate", "--error-limit=100000", "-o", "-", "a.texi"]
        xml = subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout.decode(errors="replace")
    try:
        root = ElementTree.fromstring(ENTITY.sub(" ", xml[xml.find("<texinfo") :]))
    except ElementTree.ParseError:
        return None
    parsed = Parsed([], [], [])
    walk(root, parsed, False)
    return parsed


def walk(element, parsed, in_prose):
    parsed.shape.append((element.tag, element.attrib))
    if element.tag in BLOCKS:
        parsed.code.append("".join(element.itertext()))
        parsed.shape.append(parsed.code[-1])
        return
    is_term = element.tag == "itemformat" and element.get("command") in THROUGH
    is_prose = element.tag in PROSE or element.tag == "urefdesc" or is_term or (in_prose and element.tag in THROUGH)
    texts = parsed.prose if is_prose else parsed.shape
    texts.append(element.text or "")
    for child in element:
        walk(child, parsed, is_prose)
        texts.append(child.tail or "")
