"""MDX: Markdown with JavaScript in braces, and with no indented code."""

from purview.markup.markdown import scanner as markdown


class Scanner(markdown.Scanner):
    """The scanner for MDX."""

    is_mdx = True
