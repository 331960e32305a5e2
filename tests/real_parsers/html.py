"""html5lib, which parses as browsers do."""

import html5lib

from real_parsers import Parsed

BLOCKS = ("pre", "script", "style")
CODE = (*BLOCKS, "code", "kbd", "samp", "var", "tt", "svg", "math", "textarea")


def parse(texts):
    return [read(text) for text in texts]


def read(text):
    root = html5lib.parse(text, namespaceHTMLElements=False)
    parsed = Parsed([], [], [])
    ids = {element.get("id") for element in root.iter()}
    pending = [(root, 0)]
    while pending:
        element, depth = pending.pop()
        parsed.prose.append(element.tail or "")
        if not isinstance(element.tag, str):
            parsed.shape.append(element.text)
            continue
        name = element.tag.rpartition("}")[2]
        parsed.shape.append((depth, name, sorted(element.items()), element.get("href", "")[1:] in ids))
        if name in CODE or not element.get("lang", "en").startswith("en"):
            parsed.shape.append("".join(element.itertext()))
            if name in BLOCKS:
                parsed.code.append(parsed.shape[-1])
        else:
            parsed.prose.append(element.text or "")
            pending += [(child, depth + 1) for child in element]
    return parsed
