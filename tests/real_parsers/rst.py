"""reStructuredText by docutils, taught the common directives and roles of Sphinx.

These are listed here, not taken from Purview's table, so that a mistake there shows. Any other directive or role stays
an error, whose text counts neither as prose nor as code.
"""

import re
from typing import ClassVar

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Directive, Parser, directives, roles
from docutils.transforms import references

from real_parsers import Parsed

OBJECTS = """function method class attribute data exception module currentmodule decorator classmethod staticmethod
    property type member var macro struct enum option cmdoption envvar confval describe object directive role only
    ifconfig automodule autoclass autofunction automethod coroutinefunction coroutinemethod opcode event"""
ADMONITIONS = "seealso todo glossary hlist centered impl-detail"
VERSIONS = "versionadded versionchanged versionremoved deprecated"
CODE = "code code-block sourcecode doctest testcode testoutput testsetup testcleanup productionlist graphviz"
SETTINGS = "toctree index highlight literalinclude include autosummary tabularcolumns sectionauthor moduleauthor"
LINK_ROLES = "ref doc term numref any download pep rfc"
CODE_ROLES = """func meth class attr data const exc mod obj type member macro var expr file samp kbd command program
    option envvar keyword token mimetype mailheader manpage confval dir role"""
DOMAINS = ["", "py:", "c:", "cpp:", "js:", "rst:", "std:"]

# Their text is code, a key or a message.
NOT_PROSE = (nodes.literal, nodes.math, nodes.comment, nodes.raw, nodes.option_group, nodes.label, nodes.field_name)
NOT_PROSE += (nodes.footnote_reference, nodes.citation_reference, nodes.substitution_reference, nodes.problematic)
BLOCKS = (nodes.literal_block, nodes.doctest_block, nodes.math_block)
PEP_HEADERS = re.compile(r"\APEP: .*\n(?:.+\n)*")


class AnyOption(dict):
    """An option specification that accepts every option."""

    def __bool__(self):
        return True

    def __missing__(self, name):
        return directives.unchanged


class Admonition(Directive):
    """A directive whose body is prose."""

    has_content = True
    option_spec: ClassVar = AnyOption()

    def run(self):
        node = nodes.container(directive=self.name, arguments=self.arguments[:1], options=sorted(self.options))
        for argument in self.arguments[1:]:
            node += nodes.paragraph("", "", *self.state.inline_text(argument, self.lineno)[0])
        self.state.nested_parse(self.content, self.content_offset, node, match_titles=self.name == "only")
        if self.name == "glossary":
            node["terms"] = [term.astext() for entries in node.children for term in terms(entries)]
        return [node]


def terms(entries):
    return [item[0] for item in entries.children if isinstance(item, nodes.definition_list_item)]


class Description(Admonition):
    """A directive with a signature for its argument, and prose for its body."""

    optional_arguments, final_argument_whitespace = 1, True


class Version(Description):
    """A directive whose argument is a version, and then prose."""

    required_arguments = 1


class Code(Directive):
    """A directive whose body is a block of code."""

    has_content, optional_arguments, final_argument_whitespace = True, 1, True
    option_spec: ClassVar = AnyOption()

    def run(self):
        return [nodes.literal_block("", "\n".join(self.content), arguments=self.arguments)]


class Setting(Code):
    """A directive that holds neither prose nor a block of code."""

    def run(self):
        return [nodes.comment("", self.block_text)]


def link_role(name, rawtext, text, *_):
    titled = re.fullmatch(r"(.+?)\s*<([^<>]+)>", text, re.DOTALL)
    return [nodes.inline("", titled[1], key=titled[2]) if titled else nodes.literal("", text)], []


def register():
    kinds = {OBJECTS: Description, ADMONITIONS: Admonition, VERSIONS: Version, CODE: Code, SETTINGS: Setting}
    for domain in DOMAINS:
        for names, kind in kinds.items():
            for name in names.split():
                directives.register_directive(domain + name, kind)
        for name in CODE_ROLES.split():
            roles.register_local_role(domain + name, roles.GenericRole(name, nodes.literal))
    for name in LINK_ROLES.split():
        roles.register_local_role(name, link_role)
    for name in ("dfn", "guilabel", "menuselection", "abbr"):
        roles.register_local_role(name, roles.GenericRole(name, nodes.emphasis))


def shape(node, parsed):
    """Returns the node without its prose, which is added to `parsed` with its code."""
    if isinstance(node, nodes.Text):
        parsed.prose.append(node.astext())
        return None
    if isinstance(node, nodes.system_message):
        return "message", node["level"]
    if isinstance(node, BLOCKS):
        parsed.code.append(node.astext())
    keys = [node.get(key) for key in ("refuri", "uri", "directive", "arguments", "options", "terms", "key")]
    is_address = isinstance(node, nodes.reference) and node.astext() in node.get("refuri", "")
    if isinstance(node, NOT_PROSE + BLOCKS) or is_address:
        return node.tagname, node.astext(), keys
    if "refname" in node:
        keys += [node["refname"], node["refname"] in node.document.nameids]
    if isinstance(node, nodes.section):
        keys += node["names"]  # Another file may link to it.
    return node.tagname, keys, [inner for child in node.children if (inner := shape(child, parsed))]


def parse_one(text):
    settings = frontend.get_default_settings(Parser)
    settings.report_level = settings.halt_level = 5
    settings.file_insertion_enabled = False
    document, parsed = utils.new_document("text", settings), Parsed(None, [], [])
    Parser().parse(PEP_HEADERS.sub("", text), document)
    references.AnonymousHyperlinks(document).apply()
    return parsed._replace(shape=shape(document, parsed))


def parse(texts):
    register()
    return [parse_one(text) for text in texts]
