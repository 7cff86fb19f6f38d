"""A working as the note prints it: each line in symbols and in numbers, and what every symbol means."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cadroll.i18n import quantity, tr, unit_label
from cadroll.report.document import Block, Equation, Legend, Math, Paragraph
from cadroll.report.notation import laid_out, numeral, parsed, plain, rounded, row, sign, symbol, symbols_in, value_of
from cadroll.results import Check, Working

# Numbers are put in with the fewest figures with which a line still gives its result.
_FIGURES, _CLOSE = range(4, 10), 5e-4
_NOTHING = 1e-9


class Quantity(NamedTuple):
    meaning: str
    value: float
    unit: str


class Lines(NamedTuple):
    """A formula's lines by the symbol that each gives, and the symbols of its value and of its limit."""

    steps: dict[str, str]
    result: str
    limit: str | None

    @classmethod
    def of(cls, formula: str) -> "Lines":
        lines = formula.split("\n")
        result, *limit = re.split(" [≤≥] ", lines[-1].partition(" = ")[0])
        steps = {name: text for name, _, text in (line.partition(" = ") for line in lines) if text}
        return cls(steps, result, limit[0] if limit else None)


def _agree(first: float, second: float, share: float = _CLOSE) -> bool:
    return math.isclose(first, second, rel_tol=share, abs_tol=_NOTHING)


def _worked_out(text: str, values: Mapping[str, float]) -> float:
    """NaN if it has no value, as a safety factor has none where there is no stress."""
    try:
        return value_of(parsed(text), values)
    except (ArithmeticError, ValueError):
        return math.nan


def _with_unit(value: float, unit: str, figures: int = 4) -> Math:
    shown = numeral(value, figures, degrees=unit == "deg")
    return shown if unit in ("", "deg") else row(shown, Math("unit", unit_label(unit)))


def _quantities(working: Working, lines: Lines, result: Quantity, limit: Quantity | None) -> dict[str, Quantity]:
    """Every symbol, in the order of reading. Those that a line gives have that line's value."""
    known = {lines.result: result} | ({lines.limit: limit} if lines.limit and limit else {})
    values = {name: own.value for name, own in known.items()} | {k: float(v) for k, v in working.values.items()}
    names = [] if lines.result in lines.steps else [lines.result]
    for name, text in lines.steps.items():
        values[name] = _worked_out(text, values)
        names += [name, *symbols_in(parsed(text))]
    for name, (unit, meaning) in (working.symbols or {}).items():
        known[name] = Quantity(tr(meaning), 0.0, unit)
    return {name: known[name]._replace(value=values[name]) for name in (*names, *working.values)}


def _figures(text: str, result: float, values: Mapping[str, float]) -> int:
    for figures in _FIGURES:
        if _agree(_worked_out(text, {name: rounded(value, figures) for name, value in values.items()}), result):
            return figures
    return _FIGURES[0]


def _equation(name: str, text: str, known: Mapping[str, Quantity]) -> Equation:
    node, own = parsed(text), known[name]
    values = {used: known[used].value for used in symbols_in(node)}
    in_symbols, equals = row(symbol(name), sign("="), laid_out(node)), sign("=")
    if not all(map(math.isfinite, values.values())):
        return Equation(in_symbols)
    figures = _figures(text, own.value, values)
    numbers = laid_out(node, lambda used: numeral(values[used], figures, degrees=known[used].unit == "deg"))
    result = (equals, _with_unit(own.value, own.unit)) if math.isfinite(own.value) else ()
    put_in = () if text in values else (equals, numbers)
    return Equation(in_symbols, row(symbol(name), *put_in, *result))


def _legend(known: Mapping[str, Quantity], lines: Lines) -> Legend:
    entries = []
    for name, (meaning, value, unit) in known.items():
        given = name not in lines.steps and math.isfinite(value)
        entries.append((row(symbol(name), sign("="), _with_unit(value, unit)) if given else symbol(name), meaning))
    return Legend(tr("where"), entries)


def worked(working: Working, result: Quantity, limit: Quantity | None = None) -> Iterator[Block]:
    """`result` and `limit` are what the calculation found. If the lines give another result, that is said."""
    if working.symbols is None:
        yield Paragraph(f"{working.formula}\n{working.numbers}")
        return
    lines = Lines.of(working.formula)
    known = _quantities(working, lines, result, limit)
    yield from (_equation(name, text, known) for name, text in lines.steps.items())
    yield _legend(known, lines)
    if not _agree(known[lines.result].value, result.value, 2 * _CLOSE):
        yield Paragraph(tr("The value that is taken is {value}.", value=quantity(result.value, result.unit)))


def check_working(check: Check) -> Iterator[Block]:
    result = Quantity(check.title[:1].lower() + check.title[1:], check.value, check.unit)
    return worked(check.working, result, Quantity(tr("allowable value"), check.limit, check.unit))


def condition(check: Check) -> Math:
    """The value against its limit, with the sign that is true of them."""
    relation = {(False, True): "≤", (False, False): ">", (True, True): "≥", (True, False): "<"}
    apart = (n for n in _FIGURES if check.passed or rounded(check.value, n) != rounded(check.limit, n))
    figures = next(apart, _FIGURES[-1])
    value, limit = (_with_unit(each, check.unit, figures) for each in (check.value, check.limit))
    named = () if check.working.symbols is None else (symbol(Lines.of(check.working.formula).result), sign("="))
    return row(*named, value, sign(relation[check.at_least, check.passed]), limit)


def plain_lines(block: Block) -> list[str]:
    match block:
        case Equation():
            return [plain(line) for line in block.lines]
        case Legend():
            return [f"{plain(term)} — {meaning}" for term, meaning in block.entries]
        case Paragraph():
            return block.text.split("\n")
    return []
