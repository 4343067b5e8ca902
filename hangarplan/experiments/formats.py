"""A table as CSV, Markdown and LaTeX. Users' text stays text in each."""

import re
from collections.abc import Sequence
from itertools import groupby

import pandas as pd

from hangarplan.experiments.tables import TableColumn
from hangarplan.report.tables import csv_bytes
from hangarplan.report.words import one_line

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # After the end of a row, LaTeX would read these two as its options.
    "*": "{*}",
}


def table_csv(columns: Sequence[TableColumn]) -> bytes:
    headings = [": ".join(filter(None, (column.group, column.heading))) for column in columns]
    return csv_bytes(pd.DataFrame(_rows(columns), columns=headings))


def table_markdown(
    columns: Sequence[TableColumn], title: str, note: str, remarks: Sequence[str] = (), level: int = 1
) -> bytes:
    """A page, or with a `level` of 2 a further section of one."""

    def row(cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |"

    lines = [
        f"{'#' * level} {_markdown(title)}",
        "",
        *([_markdown(note), ""] if note else []),
        row(
            ["<br>".join(map(_markdown, filter(None, (column.group, column.heading)))) for column in columns]
        ),
        row(["---" if column.is_text else "---:" for column in columns]),
        *(row([_markdown(cell) for cell in cells]) for cells in _rows(columns)),
        *[""] * bool(remarks),
        *(f"- {_markdown(remark)}" for remark in remarks),
    ]
    return "\n".join([*lines, ""]).encode()


def table_latex(columns: Sequence[TableColumn], title: str, note: str) -> bytes:
    """A float that is shrunk to the width of the text, if it is wider."""
    lines = [
        r"% Needs \usepackage{booktabs,graphicx}",
        r"\begin{table}",
        r"\centering",
        rf"\caption{{{_latex(f'{title}. {note}' if note else title)}}}",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{''.join('l' if column.is_text else 'r' for column in columns)}}}",
        r"\toprule",
        *_latex_groups(columns),
        _latex_row([column.heading for column in columns]),
        r"\midrule",
        *map(_latex_row, _rows(columns)),
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join([*lines, ""]).encode()


def _rows(columns: Sequence[TableColumn]) -> list[tuple[str, ...]]:
    return list(zip(*(column.cells for column in columns), strict=True))


def _markdown(text: str) -> str:
    """An underscore inside a word, as in 5_1(14), marks nothing and stays as it is."""
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", one_line(text))


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in one_line(text))


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(map(_latex, cells)) + r" \\"


def _latex_groups(columns: Sequence[TableColumn]) -> list[str]:
    """The row of headings that span columns, and the rules under them."""
    spans, rules, first = [], [], 1
    for group, members in groupby(columns, key=lambda column: column.group):
        width = len(list(members))
        spans.append(rf"\multicolumn{{{width}}}{{c}}{{{_latex(group)}}}")
        if group:
            rules.append(rf"\cmidrule(lr){{{first}-{first + width - 1}}}")
        first += width
    return [" & ".join(spans) + r" \\", " ".join(rules)]
