"""A commit message, with the comments and the diff that git adds to it."""

import re

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.shared.messages import read_body
from purview.markup.shared.quotations import protect_quoted_lines

_NOT_PROSE = re.compile(r"^(?P<comment>#.*)|^[A-Z][a-z]*(?:-[A-Za-z]+)+:.*|^(?: {4}|\t).*", re.MULTILINE)
_END = re.compile(r"^(?:# -+ >8 -+|diff --git )", re.MULTILINE)
# A prefix of the subject, such as "docs:" or "fix(parser):".
_AREA = re.compile(r"[\w./()-]{1,60}!?:")
# The subjects that git and the forges write. They name a branch, or another commit by its subject.
_GENERATED_SUBJECT = re.compile(
    r"""(?: (?:Revert|Reapply)[ ]" | Squashed[ ](?:commit[ ]of|')
          | Merge[ ](?:remote[ ]|remote-tracking[ ])?(?:branch|branches|tags?|commits?)[ ]['"]
          | Merge[ ]pull[ ]request[ ]\#?\d | Merged[ ](?:PR[ ]\d|in[ ]\S+[ ]\()
          | Merge[ ]\S+(?:[ ]into[ ]\S+)?[ ]*$ ).*""",
    re.MULTILINE | re.VERBOSE,
)
# What git writes further down: the subjects of commits that are squashed, and the headers of each.
_GENERATED_LINES = re.compile(
    r"^(?:fixup|squash|amend)! .*|^commit [0-9a-f]{7,64}\b.*(?:\n\w+: .*)+",
    re.MULTILINE,
)
# Under the subject of a merge, git may list each branch with the subjects of its commits.
_MERGE_LOG = re.compile(r"^\* (?:\S+|(?:\w+ )?'\S+'(?: of \S+)?):(?: \(.*\))?(?:\n  .*)+", re.MULTILINE)


class Scanner:
    """The scanner for commit messages."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        pass

    def scan(self, annotations: Annotations) -> None:
        text = annotations.text
        annotations.opens_with_subject = annotations.at_start
        if annotations.at_start and (area := _AREA.match(text)):
            annotations.code(*area.span())
        if annotations.at_start and (subject := _GENERATED_SUBJECT.match(text)):
            annotations.block(*subject.span())
        for lines in (*_GENERATED_LINES.finditer(text), *_MERGE_LOG.finditer(text)):
            annotations.block(*lines.span())
        for match in _NOT_PROSE.finditer(text):
            annotations.block(*match.span())
            if match["comment"]:
                annotations.comment(*match.span())
        protect_quoted_lines(annotations)
        read_body(annotations, 0, _END)
