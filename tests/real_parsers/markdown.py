"""cmark-gfm, which is GitHub's parser and not the one that Purview uses. Its page is then read as a browser would."""

import re

import cmarkgfm
from cmarkgfm.cmark import Options

from real_parsers import html

FRONT_MATTER = re.compile(r"---\n(?:.*\n)*?---\n")
IMAGE_TEXT = re.compile(r'(<img src="[^"]*") alt="([^"]*)"([^>]*>)')
# GitHub does not know MyST, and takes these for code.
MYST_PROSE = re.compile(
    r"^( *```+)\{(?:note|tip|hint|warning|caution|attention|important|admonition|tab|version\w+)\}", re.MULTILINE
)
HEADING = re.compile(r"<h(\d)>(.*?)</h\1>", re.DOTALL)


def parse(texts):
    return [None if MYST_PROSE.search(text) else read(text) for text in texts]


def read(text):
    front = found[0] if (found := FRONT_MATTER.match(text)) else ""
    options = Options.CMARK_OPT_UNSAFE | Options.CMARK_OPT_FOOTNOTES
    page = cmarkgfm.markdown_to_html_with_extensions(
        text[len(front) :], options, ["table", "strikethrough", "tasklist"]
    )
    # GitHub gives each heading an anchor, and an image's text is prose.
    anchors = {re.sub(r"<[^>]*>|[^\w -]", "", title).lower().replace(" ", "-") for _, title in HEADING.findall(page)}
    parsed = html.read(IMAGE_TEXT.sub(r"\1\3\2", page))
    found = [fragment in anchors for fragment in re.findall(r'href="#([^"]*)"', page)]
    return parsed._replace(shape=(front, parsed.shape, found))
