"""Reads a printed working as a checker would, with a calculator. It shares no arithmetic with the product."""

import math
import re

from cadroll.i18n import speaking
from cadroll.report.compose import compose
from cadroll.report.document import Equation, Legend
from cadroll.report.equations import Lines, check_working
from cadroll.report.notation import plain, symbol
from cadroll.results import variants

CALCULATOR = {
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "pi": math.pi,
    "ceil": math.ceil,
    "floor": math.floor,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
}
KEYS = str.maketrans({"·": "*", "−": "-", "√": "sqrt", "∛": "cbrt", "π": "pi", ";": ",", "^": "**", "°": ""})
KEYS |= str.maketrans({"⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")"})
POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# The result is rounded to four figures, and the numbers that are put in may lose as much again.
CLOSE = 1.1e-3
# In a journal's bore the formula is exact, while the check samples a turn and misses the peak a little.
SAMPLED = 3e-3


def calculated(text):
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"**({power[0].translate(POWERS)})", text.replace(",", "."))
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", text).replace("arctg", "atan").replace("tg", "tan")
    return eval(text.translate(KEYS), CALCULATOR.copy())


def result_of(text):
    """Of `… = 1.5 MPa`."""
    return calculated(text.rpartition(" = ")[2].partition(" ")[0])


def symbols_of(formula):
    if formula.kind in ("letter", "subscript") or formula.text == "[]":
        return {plain(formula)} - {"π"}
    return {name for part in formula.parts for name in symbols_of(part)}


def faults_in(blocks):
    """Lines whose numbers do not give their result, and symbols that the next legend lacks."""
    used = set()
    for block in blocks:
        if isinstance(block, Equation) and block.symbols:
            used |= symbols_of(block.symbols)
            line = plain(block.numbers)
            _, numbers, *result = line.split(" = ")
            if result and not math.isclose(calculated(numbers), result_of(line), rel_tol=CLOSE, abs_tol=2e-9):
                yield f"false: {line}"
        elif isinstance(block, Legend):
            defined = [plain(term).partition(" = ")[0] for term, meaning in block.entries if meaning]
            yield from (f"not defined: {name}" for name in used - set(defined))
            yield from (f"defined twice: {name}" for name in set(defined) if defined.count(name) > 1)
            used = set()
    yield from (f"no legend: {name}" for name in used)


def _capped(printed, value):
    """A safety factor stops at 1000, and a size or a ratio at zero."""
    return printed > value == 1000 or printed < value == 0


def check_faults(check):
    """Also a working that does not end in the check's own value and limit."""
    blocks, lines = list(check_working(check)), Lines.of(check.working.formula)
    yield from faults_in(blocks)
    printed = [plain(block.numbers) for block in blocks if isinstance(block, Equation)]
    results = {line.partition(" = ")[0]: result_of(line) for line in printed}
    for name, value in ((lines.result, check.value), (lines.limit, check.limit)):
        shown = results[plain(symbol(name))] if name in lines.steps else value
        close = SAMPLED if check.name.startswith("fatigue.bearing.") else CLOSE
        if not (math.isclose(shown, value, rel_tol=close, abs_tol=2e-9) or _capped(shown, value)):
            yield f"{name} is printed as {shown}, and is {value}"


def result_faults(result):
    """In the note, and in the working of every check of every variant, which is read in Russian."""
    yield from faults_in(compose(result, {}).blocks)
    with speaking("ru"):
        for check in (own for part in result.parts.values() for each in variants(part).values() for own in each.checks):
            if check.working.symbols is not None:
                yield from (f"{check.name}: {fault}" for fault in check_faults(check))
