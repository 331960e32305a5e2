"""How each syntax quotes another's words."""

# A file's name, what comes before the words, and what comes after.
QUOTATIONS = [
    ("a.txt", "> ", "\n"),
    ("a.md", "> First.\n>\n> - ", "\n"),
    ("a.md", "- An item\n\n  > First,\nand ", "\n"),
    ("a.md", "> [!quote]\n> ", "\n"),
    ("a.md", "<blockquote>\n\nFirst.\n\n", "\n\n</blockquote>\n"),
    ("a.md", "```{epigraph}\nFirst.\n\n", "\n```\n"),
    ("a.md", "::: {.epigraph}\nFirst.\n\n", "\n:::\n"),
    ("a.md", "!!! quote\n\n    First.\n\n    ", "\n"),
    ("a.md", "{% blockquote %}\nFirst.\n\n", "\n{% endblockquote %}\n"),
    ("a.mdx", "> ", "\n"),
    ("a.org", "#+begin_quote\nFirst.\n\n", "\n#+end_quote\n"),
    ("a.org", "> ", "\n"),
    ("a.html", "<blockquote>\n<blockquote>First.</blockquote>\n\n<p>", "</p>\n</blockquote>\n"),
    ("a.tex", "\\begin{quote}\nFirst.\n\n", "\n\\end{quote}\n"),
    ("a.tex", "\\begin{displayquote}[Sam]\nFirst.\n\n", "\n\\end{displayquote}\n"),
    ("a.tex", "\\blockquote[Sam]{First.\n\n", "}\n"),
    ("a.tex", "\\epigraph{", "}{Sam}\n"),
    ("a.rst", "Sam says:\n\n    First.\n\n    - An item\n\n    ", "\n"),
    ("a.rst", "- An item\n\n    ", "\n"),
    ("a.rst", ".. epigraph::\n\n   First.\n\n   ", "\n"),
    ("a.adoc", "____\nFirst.\n\n", "\n____\n"),
    ("a.adoc", "[quote, Sam]\n--\nFirst.\n\n", "\n--\n"),
    ("a.adoc", "[quote]\n", "\n"),
    ("a.adoc", "> First,\n> ", "\n"),
    ("a.typ", "#quote(block: true)[First.\n\n", "]\n"),
    ("a.typ", "#quote(block: true, [", "])\n"),
    ("a.texi", "@quotation\nFirst.\n\n", "\n@end quotation\n"),
    ("COMMIT_EDITMSG", "> ", "\n"),
    ("a.eml", "----- Forwarded message from Sam -----\n\nFirst.\n\n", "\n----- End forwarded message -----\n"),
    ("a.eml", "<#mml type=message/rfc822>\n<#mml type=message/rfc822>\n<#/mml>\n\n", "\n<#/mml>\n"),
]
# In mail, what follows one of these is another's, to the end.
ORIGINALS = [
    "---------- Forwarded message ---------\n\n",
    "-------- Original Message --------\n\n",
    "Begin forwarded message:\n\n",
    "________________________________\nFrom: Sam\nSent: Monday\n\n",
    "On Monday, 3 May, Sam\n<sam@example.org> wrote:\n\n",
    "Sam <sam@example.org> writes:\n",
]
