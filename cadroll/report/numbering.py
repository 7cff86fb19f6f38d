"""Numbers for a note's sections, formulas, figures and tables, and a reference to each figure and table."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, takewhile

from cadroll.i18n import tr
from cadroll.report.document import Block, Bullets, Equation, Figure, Heading, Paragraph, Table


def _numbered(blocks: Iterable[Block]) -> Iterator[Block]:
    """A table with no caption takes that of its section."""
    formulas, figures, tables, levels, section = count(1), count(1), count(1), [0, 0, 0], ""
    for block in blocks:
        match block:
            case Heading(level=level):
                levels[level - 1 :], section = [levels[level - 1] + 1, *[0] * (3 - level)], block.text
                yield replace(block, text=f"{'.'.join(map(str, levels[:level]))} {block.text}")
            case Equation() if block.symbols:
                yield replace(block, number=next(formulas))
            case Figure():
                yield replace(block, number=next(figures))
            case Table():
                yield replace(block, number=next(tables), caption=block.caption or section)
            case _:
                yield block


def _reference(section: list[Block]) -> Iterator[Paragraph]:
    named = []
    if figures := [block.number for block in section if isinstance(block, Figure)]:
        span = {"first": figures[0], "last": figures[-1]}
        named.append(tr("figures {first}–{last}" if figures[1:] else "figure {first}", **span))
    if tables := [block.number for block in section if isinstance(block, Table)]:
        span = {"first": tables[0], "last": tables[-1]}
        named.append(tr("tables {first}–{last}" if tables[1:] else "table {first}", **span))
    if len(named) == 2:
        yield Paragraph(tr("See {figures} and {tables}.", figures=named[0], tables=named[1]), leads=True)
    elif named:
        yield Paragraph(tr("See {items}.", items=named[0]), leads=True)


def numbered(blocks: Iterable[Block]) -> Iterator[Block]:
    """Each section refers to its figures and tables before the first of them."""
    done, referred = list(_numbered(blocks)), False
    for index, block in enumerate(done):
        referred = referred and not isinstance(block, Heading)
        if isinstance(block, Figure | Table) and not referred:
            yield from _reference(list(takewhile(lambda later: not isinstance(later, Heading), done[index:])))
            referred = True
        following = done[index + 1 : index + 2]
        if isinstance(block, Paragraph) and following:
            leads = isinstance(done[index - 1], Heading) or isinstance(following[0], Bullets | Equation)
            block = replace(block, leads=leads)
        yield block
