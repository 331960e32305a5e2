"""LaTeX as pylatexenc reads it.

It knows the arguments of few macros, so a group that follows a macro it does not know counts as that macro's argument.
Only the environments and arguments listed here count as prose. All else is in the shape, letter for letter.
It is told to go on after an error, since nearly any planting of slips leaves some \\begin without its \\end.
"""

import re

from pylatexenc import latexwalker, macrospec

from real_parsers import Parsed

VERBATIM = [
    "verbatim*",
    "Verbatim",
    "BVerbatim",
    "lstlisting",
    "minted",
    "alltt",
    "comment",
    "filecontents",
    "filecontents*",
]
CODE = {*VERBATIM, "verbatim", "equation", "align", "gather", "multline", "eqnarray", "displaymath", "tikzpicture"}
PROSE = {
    *("document", "abstract", "itemize", "enumerate", "description", "quote", "quotation", "center", "flushleft"),
    *("figure", "table", "tabular", "minipage", "theorem", "lemma", "proof", "frame", "block"),
    *("longtable", "landscape", "english", "prop", "proposition", "corollary", "definition", "remark", "columns"),
}
# The arguments that a macro takes, and those of them that are prose.
MACROS = {
    **dict.fromkeys(["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "caption"], ("*[{", (1, 2))),
    **dict.fromkeys(["emph", "textbf", "textit", "underline", "mbox", "enquote", "alert", "title", "thanks"], ("{", (0,))),
    **dict.fromkeys(["footnote", "marginpar", "frametitle", "subtitle"], ("[{", (1,))),
    **dict.fromkeys(["href", "textcolor"], ("{{", (1,))),
    **dict.fromkeys(["label", "ref", "texttt", "url"], ("{", ())),
    **dict.fromkeys(["includepdf", "pgfimage", "useoutertheme", "usecolortheme", "usefonttheme", "index"], ("[{", ())),
    "setbeamercolor": ("*{{", ()),
    "item": ("[", (0,)),
    "multicolumn": ("{{{", (2,)),
    "epigraph": ("{{", (0,)),
}  # fmt: skip
ENVIRONMENTS = {"theorem": ("[", (0,)), "lemma": ("[", (0,)), "proof": ("[", (0,)), "block": ("{", (0,)), "minipage": ("[{", ()), "tabular": ("[{", ()), "longtable": ("[{", ())}  # fmt: skip
DEFINITIONS = {"def": 1, "newcommand": 1, "renewcommand": 1, "newenvironment": 2, "renewenvironment": 2}
TOKEN = re.compile(r"\\.|%.*|[{}]")


class Unclosed(Exception):
    """A formula runs on into the next paragraph, so TeX would refuse the text."""


class Raw(macrospec.MacroStandardArgsParser):
    """Takes an environment's body as it stands, which pylatexenc does only for `verbatim`."""

    def __init__(self, name):
        super().__init__(argspec="{")
        self.closer = rf"\end{{{name}}}"

    def parse_args(self, w, pos, parsing_state=None):
        end = w.s.find(self.closer, pos)
        if end < 0:
            raise latexwalker.LatexWalkerParseError(s=w.s, pos=pos, msg="not closed")
        body = w.make_node(latexwalker.LatexCharsNode, parsing_state=parsing_state, chars=w.s[pos:end], pos=pos, len=end - pos)  # fmt: skip
        return macrospec.ParsedVerbatimArgs(verbatim_chars_node=body), pos, end - pos


class Definition(macrospec.MacroStandardArgsParser):
    """Takes a definition's groups token by token, as TeX does. pylatexenc would look in them for whole environments."""

    def __init__(self, groups):
        super().__init__(argspec="")
        self.groups = groups

    def parse_args(self, w, pos, parsing_state=None):
        # The name counts as a group where it is in braces.
        left = self.groups + 1 if w.s.startswith(("{", "*{"), pos) else self.groups
        depth = 0
        for token in TOKEN.finditer(w.s, pos):
            depth += {"{": 1, "}": -1}.get(token[0], 0)
            if token[0] == "}" and depth == 0:
                left -= 1
            if not left:
                return macrospec.ParsedMacroArgs(), pos, token.end() - pos
        raise latexwalker.LatexWalkerParseError(s=w.s, pos=pos, msg="not closed")


CONTEXT = latexwalker.get_default_latex_context_db()
CONTEXT.add_context_category(
    "common",
    prepend=True,
    macros=[macrospec.MacroSpec(name, arguments) for name, (arguments, _) in MACROS.items()]
    + [macrospec.MacroSpec(name, Definition(groups)) for name, groups in DEFINITIONS.items()],
    environments=[macrospec.EnvironmentSpec(name, Raw(name)) for name in VERBATIM]
    + [macrospec.EnvironmentSpec(name, arguments) for name, (arguments, _) in ENVIRONMENTS.items()],
)


def parse(texts):
    return [parse_one(text) for text in texts]


def parse_one(text):
    try:
        nodes = latexwalker.LatexWalker(text, CONTEXT, tolerant_parsing=True).get_latex_nodes()[0]
    except (latexwalker.LatexWalkerError, RecursionError):
        return None
    parsed = Parsed([], [], [])
    has_preamble = any(getattr(node, "environmentname", "") == "document" for node in nodes)
    try:
        walk(nodes, parsed, not (has_preamble and r"\documentclass" in text))
    except Unclosed:
        return None
    return parsed


def walk(nodes, parsed, is_prose=True):
    after_macro = False
    for node in nodes:
        if isinstance(node, latexwalker.LatexCharsNode) and is_prose:
            parsed.prose.append(node.chars)
        elif isinstance(node, latexwalker.LatexGroupNode) and is_prose and not after_macro:
            group(node, parsed)
        elif isinstance(node, latexwalker.LatexMacroNode) and node.macroname in MACROS:
            arguments(node, node.macroname, MACROS, parsed)
        elif isinstance(node, latexwalker.LatexEnvironmentNode):
            environment(node, parsed)
        elif isinstance(node, latexwalker.LatexMathNode) and re.search(r"\n\s*\n", node.latex_verbatim()):
            raise Unclosed
        else:
            parsed.shape.append(node.latex_verbatim())
        if not isinstance(node, latexwalker.LatexGroupNode):
            after_macro = isinstance(node, latexwalker.LatexMacroNode) and node.macroname not in MACROS


def group(node, parsed):
    parsed.shape.append("{")
    first = node.nodelist[0] if node.nodelist else None
    walk(node.nodelist, parsed, getattr(first, "macroname", "") not in ("tt", "ttfamily"))
    parsed.shape.append("}")


def arguments(node, name, table, parsed):
    parsed.shape.append(name)
    for index, argument in enumerate(node.nodeargd.argnlist if node.nodeargd else []):
        if isinstance(argument, latexwalker.LatexGroupNode) and index in table.get(name, ("", ()))[1]:
            group(argument, parsed)
        elif argument:
            parsed.shape.append(argument.latex_verbatim())


def environment(node, parsed):
    name = node.environmentname
    if name.removesuffix("*") in PROSE:
        arguments(node, name, ENVIRONMENTS, parsed)
        walk(node.nodelist, parsed)
        parsed.shape.append("end")
    else:
        parsed.shape.append(node.latex_verbatim())
    if name.removesuffix("*") in CODE:
        parsed.code.append(node.latex_verbatim())
