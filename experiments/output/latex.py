"""Documents as LaTeX that pdflatex compiles as it is. Each longtable can be pasted elsewhere."""

import unicodedata
from collections.abc import Sequence

from experiments.output.document import Block, Entry, Heading, Image, Table, as_text

_PAGE_CHARACTERS = 118  # in \footnotesize, between the margins below
_PREAMBLE = r"""% Run pdflatex twice: longtable aligns the columns on the second pass.
\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage[margin=15mm,includefoot]{geometry}
\usepackage{booktabs,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\tabcolsep}{4pt}
\begin{document}
\footnotesize\raggedright"""

_REPLACEMENTS = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "[": "{[}",  # after \\ a bracket or a star would be read as its argument
    "*": "{*}",
    "`": r"\textasciigrave{}",
    "–": "--",
    "×": r"$\times$",
    "√": r"$\surd$",
    "…": r"\ldots{}",
    "§": r"\S{}",
}
_MISSING_FROM_T1 = "ĦħĸĿŀŉŦŧſ"


def to_latex(blocks: Sequence[Block]) -> str:
    """The whole document."""
    body = [_block(block) for block in blocks if not isinstance(block, Image)]
    return "\n\n".join([_PREAMBLE, *body, r"\end{document}"]) + "\n"


def escape(text: str) -> str:
    """Text that typesets as itself. A character that pdflatex lacks shows its code point."""
    return "".join(map(_character, unicodedata.normalize("NFC", text).replace("--", "-\0-")))


def _character(character: str) -> str:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if character == "\0":  # between two hyphens, which would otherwise become a dash
        return "{}"
    if character.isascii() or ("À" <= character <= "ž" and character not in _MISSING_FROM_T1):
        return character
    if "α" <= character <= "ω" and character not in "ος":
        return f"$\\{unicodedata.name(character).split()[-1].lower().replace('lamda', 'lambda')}$"
    return f"U+{ord(character):04X}"


def _block(block: Heading | Table | str) -> str:
    if isinstance(block, Heading):
        return f"\\{'sub' * block.level}section*{{{escape(block.text)}}}"
    if isinstance(block, Table):
        return "\n\n".join(_table(part) for part in block.split(_PAGE_CHARACTERS, gap=2))
    return escape(block)


def _table(table: Table) -> str:
    columns = "l" * table.stub + "r" * (len(table.header) - table.stub)
    # A page may break between two groups, and inside one only if it is long.
    groups = [(" \\\\*\n" if len(g) < 10 else " \\\\\n").join(map(_row, g)) for g in table.groups]
    return "\n".join(
        [
            f"\\begin{{longtable}}{{{columns}}}",
            f"\\toprule\n{_row(table.header)} \\\\\n\\midrule\n\\endhead\n\\bottomrule\n\\endfoot",
            " \\\\[4pt]\n".join(groups) + " \\\\",
            r"\end{longtable}",
        ]
    )


def _row(entries: Sequence[Entry]) -> str:
    return " & ".join(map(_entry, entries))


def _entry(entry: Entry) -> str:
    text = as_text(entry)
    font = "\\textbf{%s}" if text.bold else "\\textit{%s}" if text.muted else "%s"
    return font % escape(text.text) + (f"\\textsuperscript{{{text.marks}}}" if text.marks else "")
