import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree
from purview.markup.syntaxes import Part

CASES = {
    "comments": "A wrod % teh \\begin{equation} $\nand 5\\% wrod\\\\% teh\nteh%\n  teh",
    "verb": r"\verb|teh \begin{verbatim}| wrod \verb*+teh%+ wrod \lstinline[teh]{teh {teh}} \mintinline{teh}|teh| wrod",
    "short verb": r"A |\begin{equation} teh| wrod, and a | wrod | here",
    "addresses": r"\url{teh%20teh} wrod \href{teh%teh}{a wrod} \cite{teh\teh} wrod",
    "typewriter": r"\texttt{teh {teh} teh} wrod {\tt teh teh} wrod {\ttfamily teh} wrod",
    "inline mathematics": r"$teh$ wrod \(teh\) wrod $a \text{teh $teh$ teh} \$ teh$ wrod $teh$$teh$ wrod",
    "displayed mathematics": "$$teh\nteh$$ wrod \\[teh \\\\[2pt] teh\\] wrod \\beq teh \\eeq wrod",
    "code environments": "\\begin{align*}\nteh % \\end{align*}\n\nteh\n\\end{align*} wrod \\begin {dmath} teh \\end {dmath} wrod",
    "nested environments": r"\begin{tikzpicture}\begin{tikzpicture}\end{tikzpicture} teh \end{tikzpicture} wrod",
    "verbatim": "\\begin{minted}{teh}\nteh { $ \\begin{minted} % \\end{minted} wrod",
    "definitions": "\\newcommand{\\a}[1][teh]{\\begin{equation} teh\n\nteh} wrod \\newcommand*\\b{teh $} wrod",
    "defined environments": "\\newenvironment{teh}\n  {teh \\[}% teh\n  {\\] teh} wrod",
    "primitives": r"\def\a#1.#2{teh teh} wrod \let\a=\verb wrod \input teh wrod",
    "regions": r"\ExplSyntaxOn teh \ExplSyntaxOff wrod \iffalse teh \fi wrod",
    "internal definitions": r"\makeatletter \def\@a{teh} smiple \makeatother wrod \cmd\makeatletter wrod",
    "a preamble that leaves @ a letter": r"\documentclass{teh} \makeatletter teh \begin{document} wrod",
    "bars in different cells": r"a|b & wrod c|d",
    "keys": "\\ref {teh teh} wrod\\cite[teh\nteh][teh]\n{teh} wrod\\label{teh teh} \\usepackage[\n teh,\n teh={]}]{teh} wrod",
    "a group after the last argument": r"\ref{teh} {a wrod} \ldots [a wrod]",
    "arguments of environments": r"\begin{tabular}[teh]{teh p{teh}} wrod&wrod\\wrod \end{tabular}\begin{proof}[A wrod] wrod",
    "accents": r"teh\'eteh teh{\"o}teh teh\c{c}teh teh\c cteh teh\ss{}teh teh\-teh \'Eteh teh\'{\i}teh wrod~wrod",
    "markup within a word": r"\emph{teh}teh and \emph{wrod}, wrod\ldots",
    "other languages": r"\begin{otherlanguage*}{french} teh \end{otherlanguage*} \foreignlanguage{german}{teh teh} \textfrench{teh teh} wrod",
    "English by name": r"\begin{otherlanguage}{british} wrod \end{otherlanguage} \foreignlanguage{english}{a wrod}",
    "selected language": "wrod \\selectlanguage{french} teh\n\nteh \\selectlanguage{english} wrod",
    "prose arguments": r"\section*[wrod]{wrod} \textcolor{teh}{wrod} \multicolumn{2}{teh}{wrod} \epigraph{smiple}{smiple} \item[wrod] wrod\footnote{wrod}",
    "beamer": r"\begin{frame}<2>[teh]{wrod} \alert<2->{wrod} \item<+-> wrod \end{frame}",
    "unknown macros": r"wrod\mine[a smiple]{a smiple \emph{smiple} $teh$}{smiple too} wrod \mine {teh:teh} \mine[teh=1, teh]{teh} wrod",
    "unknown environments": "\\begin{mine}{teh} smiple {\n\nsmiple \\begin{mine}\\end{mine} smiple \\end{mine} wrod",
    "preamble": r"\documentclass{teh} teh \mine{teh teh} \title{A wrod} teh \begin{document} wrod \end{document} smiple",
    "unclosed formula": "wrod $smiple\n\nwrod \\[ smiple\n\nwrod $$ smiple\n\nwrod $teh$",
    "unclosed key": "\\cite{smiple smiple\n\nwrod \\cite[smiple\n\nwrod \\verb|smiple\nwrod",
    "unclosed environment": "wrod \\begin{equation} smiple\n\nsmiple \\begin{equation} teh \\end{equation} smiple",
    "unclosed prose": "\\emph{wrod\n\nwrod",
    "stray closers": r"} \end{equation} \] ] wrod",
}


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_grades(text):
    assert_grades("latex", text)
    assert_parts_agree("latex", text)


def test_settings_overrule_the_table():
    assert_grades(
        "latex", r"\mine[teh]{wrod}{wrod too} \texttt{wrod} \href{teh}{wrod}", prose_macros=("\\mine", "texttt", "href")
    )
    assert_grades("latex", r"\mine{teh teh} \emph{teh} wrod", code_macros=("mine", "\\emph"))
    assert_grades(
        "latex", r"\begin{mine} wrod \end{mine} \begin{alltt} wrod \end{alltt}", prose_environments=("mine", "alltt")
    )
    assert_grades(
        "latex",
        r"\begin{mine*} teh \end{mine*} \begin{quote} teh \end{quote} wrod",
        code_environments=("mine", "quote"),
    )


def test_a_comment_switches_checking():
    assert_grades("latex", "wrod\n% purview: off\nteh\n% purview: on\n\\verb|% purview: off| wrod")


def test_titles_and_cells_end_the_sentence():
    prose = SYNTAXES["latex"].read(r"\section{One} two \emph{three} four & five \item six").prose
    assert [part.replace("\u200b", "").split() for part in prose.split("\u2029")[1:]] == [
        ["One"],
        ["two", "three", "four"],
        ["five"],
        ["six"],
    ]


def test_a_scan_restarts_within_prose_environments_only():
    text = "\\begin{itemize}\na\n\nb\n\\end{itemize}\\begin{mine}\n\nc\\end{mine}\\footnote{\n\nd}\n\ne"
    assert [text[restart.offset] for restart in SYNTAXES["latex"].read(text).restart_points] == ["b", "e"]


def test_a_preamble_that_goes_on_beyond_a_part_is_cut():
    assert SYNTAXES["latex"].read("\\documentclass{a}\nb\n\n", part=Part(more=True)).cut == 0


@pytest.mark.parametrize(
    "opener",
    ["{", "\\emph{", "\\cite{", "\\cite[", "\\item[", "\\mine{", "\\mine[", "\\(", "{$}", "\\url{", "{\\tt ", "\\def\\a{", "% \n", " ",
     "\\begin{equation}", "\\begin{verbatim}", "\\begin{mine}", "\\iffalse ", "\\beq ", "\\verb|%|\\ref{\n", "\\mine{a,"],
)  # fmt: skip
def test_any_number_of_openers_hides_nothing(opener):
    assert SYNTAXES["latex"].read(opener * 30_000 + "\n\nThe end").prose.endswith("The end")
