"""Blocks as a LaTeX document that a basic TeX installation compiles."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from ..support.names import printable
from .document import Block, Heading, Listing, Math, Paragraph, Steps, Tabular, left_out

_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=22mm]{geometry}
\usepackage{amsmath,amssymb,array,iftex,longtable}
% \outside{code}{character} is a character that pdfLaTeX lacks. Other engines need a font with it.
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand{\outside}[2]{[U+#1]}
\else
  \usepackage{fontspec}
  \newcommand{\outside}[2]{#2}
\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\setlength{\LTleft}{1.5em}
\setlength{\LTpre}{0.3em}
\setlength{\LTpost}{0.3em}
\renewcommand{\arraystretch}{1.25}
\sloppy
\begin{document}"""

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{character: "{" + character + "}" for character in "[]*-`'"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "–": "--",
    "—": "---",
    "’": "'",
    "…": r"\dots{}",
}
_SYMBOLS = {
    **{"−": "-", "·": r"\cdot", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "→": r"\to", "∈": r"\in"},
    **{"′": "{}'", "λ": r"\lambda", "Λ": r"\Lambda", "Δ": r"\Delta", "Σ": r"\Sigma"},
    **{"α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "δ": r"\delta", "ρ": r"\rho"},
}
_PAPER_NAMES = {"G_AB": "G_{AB}", "T_AB": "T_{AB}", "Λ_K": r"\Lambda_K", "Λ_A": r"\Lambda_A"}
_LATIN_WITHOUT_GLYPH = "ĦħĸĿŀŉŦŧſ"
_LONGEST_UNWRAPPED = 34


def as_latex(blocks: Iterable[Block]) -> str:
    """Set blocks as a whole document."""
    return "\n\n".join([_PREAMBLE, *map(_block, blocks), "\\end{document}\n"])


def escaped(text: str) -> str:
    """Return LaTeX that prints the text and does nothing else."""
    return "".join(map(_character, unicodedata.normalize("NFC", printable(text))))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character in _SYMBOLS:
        return rf"\ensuremath{{{_SYMBOLS[character]}}}"
    if character <= "ž" and character not in _LATIN_WITHOUT_GLYPH:
        return character
    return rf"\outside{{{ord(character):04X}}}{{{character}}}"


def _prose(text: str) -> str:
    result = escaped(text)
    for name, latex in _PAPER_NAMES.items():
        result = result.replace(escaped(name), f"${latex}$")
    return result


def _block(block: Block) -> str:
    match block:
        case Heading(level, text):
            return rf"\{'sub' * (level - 1)}section*{{{escaped(text)}}}"
        case Paragraph(text):
            return _prose(text)
        case Math(_, latex):
            return rf"\[ {latex} \]"
        case Listing(lines, more):
            # Formulas within a line of text may break after a sign; displayed ones may not.
            items = [rf"\item \textsf{{{escaped(name)}:}}\quad ${m.latex}$" for name, m in lines]
            items += [rf"\item {escaped(left_out(more))}"] if more else []
            layout = r"\leftmargin=4em \itemindent=-2.5em \itemsep=0pt \parsep=1pt \topsep=0pt"
            opening = rf"\begin{{list}}{{}}{{{layout}}}\small\raggedright"
            return "\n".join([opening, *items, r"\end{list}"])
        case Tabular():
            return _table(block)
        case Steps(steps):
            items = [r"\item " + "\\newline\n".join(map(_prose, step)) for step in steps]
            return "\n".join([r"\begin{enumerate}", *items, r"\end{enumerate}"])


def _table(table: Tabular) -> str:
    columns = list(zip(*table.rows, strict=True))
    wraps = [
        any(len(c.text if isinstance(c, Math) else c) > _LONGEST_UNWRAPPED for c in column)
        for column in columns
    ]
    share = (0.9 - 0.14 * wraps.count(False)) / max(1, sum(wraps))
    wrapped = rf">{{\raggedright\arraybackslash}}p{{{max(share, 0.2):.2f}\linewidth}}"
    lines = [rf"\begin{{longtable}}{{@{{}}{''.join(wrapped if w else 'l' for w in wraps)}}}"]
    if table.header:
        lines.append(" & ".join(map(escaped, table.header)) + r" \\ \hline \endhead")
    for row in table.rows:
        cells = (f"${cell.latex}$" if isinstance(cell, Math) else escaped(cell) for cell in row)
        lines.append(" & ".join(cells) + r" \\")
    if table.more:
        lines.append(
            rf"\multicolumn{{{len(columns)}}}{{@{{}}l}}{{{escaped(left_out(table.more))}}}"
        )
    return "\n".join([*lines, r"\end{longtable}"])
