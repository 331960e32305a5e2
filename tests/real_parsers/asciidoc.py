"""AsciiDoc as Asciidoctor reads it: its HTML, in which all is prose but code, attributes and references to titles."""

import json
import re
import subprocess
from html.parser import HTMLParser

from real_parsers import Parsed

CONVERT = """
require "asciidoctor"; require "json"
Asciidoctor::LoggerManager.logger = Asciidoctor::NullLogger.new
options = {safe: :secure, attributes: {"showtitle" => "", "experimental" => "", "toc" => nil}}
puts JSON.generate(JSON.parse(STDIN.read.force_encoding("UTF-8")).map { |text|
  document = Asciidoctor.load(text, options)
  [document.convert, document.attributes.reject { |name, _| name =~ /title|time|date|year/ }.to_s] rescue nil
})
"""
CODE = {"code", "kbd", "script", "style"}
EMPTY = {"br", "hr", "img", "col", "input"}
HEADING = re.compile(r"h\d")


def parse(texts):
    done = subprocess.run(["ruby", "-e", CONVERT], input=json.dumps(texts), capture_output=True, text=True, check=True)
    return [converted and Page(*converted).parsed for converted in json.loads(done.stdout)]


class Page(HTMLParser):
    """Reads Asciidoctor's HTML into `parsed`."""

    def __init__(self, html, attributes):
        super().__init__()
        self.parsed = Parsed([attributes], [], [])
        self.ids = set(re.findall(r' id="([^"]*)"', html))
        # Each open element, and whether its text is "prose", "code" or a "block" of code.
        self.open = [("", "prose")]
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        target = attributes.get("href") or ""
        if HEADING.fullmatch(tag):
            # A title's id is made from its words. What matters is that references to it still find it.
            attributes.pop("id", None)
        self.parsed.shape.append((tag, attributes, target[1:] in self.ids))
        if tag not in EMPTY:
            self.open.append((tag, self.kind(tag, attributes.get("class") or "")))
        if self.open[-1] == ("pre", "block"):
            self.parsed.code.append("")

    def kind(self, tag, classes):
        _, outer_kind = self.open[-1]
        if outer_kind != "prose":
            return outer_kind
        if tag == "pre" and classes != "content":
            return "block"
        if "bare" in classes or classes in ("icon", "menuseq", "button", "stemblock"):
            return "code"
        return "code" if tag in CODE else "prose"

    def handle_endtag(self, tag):
        self.parsed.shape.append(tag)
        open_tag, _ = self.open[-1]
        if open_tag == tag:
            self.open.pop()

    def handle_data(self, data):
        _, kind = self.open[-1]
        (self.parsed.prose if kind == "prose" else self.parsed.shape).append(data)
        if kind == "block":
            self.parsed.code[-1] += data
