"""A small document in each syntax."""

# "wrod" is prose and must be marked. "teh" is code or markup and must not be.
DOCUMENTS = {
    "markdown": """---
slug: teh
title: A wrod
---
# A wrod heading
It returns an `int teh` value, ``a ` teh``, and $x_{teh}$, with a **wrod** and a _wrod_ here.

```teh
teh

teh
```

    teh code

- A [wrod link](https://x.org/teh "teh") and ![a wrod](teh.png) and [a wrod][teh] <b class="teh">here</b>.

    A wrod in a list.
<!-- teh
teh -->
<Figure src="teh" caption="A wrod map">

| A wrod | `teh` |
|---|---|

[teh]: teh
""",
    "org": """#+TITLE: A wrod title
#+OPTIONS: teh
* TODO [#A] A wrod heading   :teh:adn:
  SCHEDULED: <2020-01-01 teh>
  :PROPERTIES:
  :teh: teh
  :END:
#+CAPTION: A wrod map
#+begin_src teh
teh

teh
#+end_src
#+BEGIN_QUOTE
A wrod here, =a teh=, ~teh b~, /a wrod/ and [[teh teh][a wrod]], [[teh]], \\(teh\\), src_sh{teh}.
#+END_QUOTE
: teh
- [ ] a wrod :: a wrod
""",
    "latex": r"""\documentclass[teh]{teh}
\newcommand{\teh}[1]{teh #1}
\section{A wrod}\label{teh teh}
His fianc\'ee met G{\"o}del, \emph{a wrod} $teh$ \cite[teh]{teh} and~\ref{teh}. % teh
It is 5\% wrod, \verb|teh|, \[ teh \] and \href{teh}{a wrod}\footnote{A wrod.}.
\begin{align*}
teh

teh
\end{align*}
\begin{itemize}\item A wrod \texttt{teh}\end{itemize}
""",
    "rst": """A wrod title
============

A ``teh teh``, :func:`teh`, |teh|, *a wrod* and `a wrod <teh>`_ like this wrod::

    teh

    teh

.. code-block:: teh

   teh

.. note:: A wrod here.

.. _teh: teh

>>> teh
""",
    "mail": "To: teh\nSubject: A wrod\n\nSam writes:\n> teh teh\nA wrod here.\n-- \nteh\n",
    "commit": "teh: Fix a wrod\n\nIt is a wrod in `teh`.\n\nSigned-off-by: teh\n# teh\ndiff --git teh\n teh\n",
}
