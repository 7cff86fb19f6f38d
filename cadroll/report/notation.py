"""A line of a formula: read, worked out, and laid out in symbols or in numbers. `Formula` gives the notation."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import cache

from cadroll.i18n import current_language, number
from cadroll.report.document import Math

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SUBSCRIPTS = str.maketrans("−0123456789", "₋₀₁₂₃₄₅₆₇₈₉")
_AS_PYTHON = str.maketrans(
    {"·": "*", "−": "-", ";": ",", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", "⁶": "**6", "√": "sqrt", "∛": "cbrt"}
)
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "abs": abs,
    "ceil": math.ceil,
    "floor": math.floor,
    "min": min,
    "max": max,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
}
_BRACKETS = {"abs": "||", "ceil": "⌈⌉", "floor": "⌊⌋"}
_RUSSIAN_FUNCTIONS = {"tan": "tg", "atan": "arctg"}
# As GOST 25.504 and the Russian handbooks write them.
_RUSSIAN_SYMBOLS = {
    "Se": "σ−1", "Su": "σв", "Sy": "σт", "Kt": "ασ", "Kts": "ατ", "Kf": "Kσ", "Kfs": "Kτ", "ka": "KF", "kb": "Kd",
    "σe": "σэкв", "σb": "σи", "ko": "kп",
}  # fmt: skip
_ALLOWABLE = "all"


@cache
def parsed(text: str) -> ast.expr:
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(r"√(\d+)", r"√(\1)", text))
    return ast.parse(text.translate(_AS_PYTHON).strip(), mode="eval").body


def symbols_in(node: ast.expr) -> list[str]:
    """In the order of reading."""
    names = sorted((name for name in ast.walk(node) if isinstance(name, ast.Name)), key=lambda name: name.col_offset)
    return list(dict.fromkeys(name.id for name in names if name.id not in (*_FUNCTIONS, "π")))


def value_of(node: ast.expr, values: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as constant):
            return float(constant)
        case ast.Name(id=name):
            return math.pi if name == "π" else values[name]
        case ast.BinOp():
            return _OPERATORS[type(node.op)](value_of(node.left, values), value_of(node.right, values))
        case ast.Call(func=ast.Name(id=name)):
            return _FUNCTIONS[name](*(value_of(argument, values) for argument in node.args))
    raise SyntaxError(ast.unparse(node))


def row(*parts: Math) -> Math:
    return Math("row", parts=parts)


def sign(text: str) -> Math:
    return Math("sign", text)


def symbol(name: str) -> Math:
    if current_language() == "ru":
        name = _RUSSIAN_SYMBOLS.get(name, name).replace("FE", "МКЭ")
        if name.endswith(_ALLOWABLE):
            return Math("fence", "[]", (symbol(name.removesuffix(_ALLOWABLE)),))
    letters = 2 if re.match("Δ[a-zα-ωIR]", name) else 1
    base, index = Math("letter", name[:letters]), name[letters:]
    return Math("subscript", parts=(base, Math("word", index))) if index else base


def rounded(value: float, figures: int) -> float:
    """As `numeral` prints it."""
    return float(round(value)) if 10 ** (figures - 1) <= abs(value) < 1e6 else float(f"{value:.{figures}g}")


def numeral(value: float, figures: int = 4, *, degrees: bool = False) -> Math:
    """A very large or a very small number has a power of ten."""
    size = abs(rounded(value, figures))
    if size and not 1e-3 <= size < 1e6:
        digits, _, power = f"{size:.{figures - 1}e}".partition("e")
        ten = Math("power", parts=(Math("number", "10"), Math("number", str(int(power)).replace("-", "−"))))
        shown = Math("product", parts=(Math("number", number(float(digits), ".12g")), sign("·"), ten))
    else:
        shown = Math("number", number(size, ".12g") + "°" * degrees)
    return Math("sum", parts=(Math("number", "−"), shown)) if value < 0 and size else shown


def _fenced(inner: Math, *kinds: str) -> Math:
    return Math("fence", "()", (inner,)) if inner.kind in kinds else inner


def _operation(node: ast.BinOp, leaf: Callable[[str], Math]) -> Math:
    left, right = laid_out(node.left, leaf), laid_out(node.right, leaf)
    match node.op:
        case ast.Div():
            return Math("fraction", parts=(left, right))
        case ast.Pow():
            return Math("power", parts=(_fenced(left, "sum", "product", "fraction", "call", "power"), right))
        case ast.Mult():
            return Math("product", parts=(_fenced(left, "sum"), sign("·"), _fenced(right, "sum")))
    return Math("sum", parts=(left, sign("+" if isinstance(node.op, ast.Add) else "−"), _fenced(right, "sum")))


def _call(name: str, arguments: list[Math]) -> Math:
    inner = arguments[0] if len(arguments) == 1 else row(*[p for one in arguments for p in (one, sign(";"))][:-1])
    if name in ("sqrt", "cbrt"):
        return Math("root", "3" if name == "cbrt" else "", (inner,))
    if name in _BRACKETS:
        return Math("fence", _BRACKETS[name], (inner,))
    name = _RUSSIAN_FUNCTIONS.get(name, name) if current_language() == "ru" else name
    return Math("call", parts=(Math("word", name), Math("fence", "()", (inner,))))


def laid_out(node: ast.expr, leaf: Callable[[str], Math] = symbol) -> Math:
    """`leaf` gives what stands for each symbol."""
    match node:
        case ast.Constant(value=int() | float() as constant):
            return Math("number", number(constant, "g"))
        case ast.Name(id=name):
            return Math("letter", name) if name == "π" else leaf(name)
        case ast.BinOp():
            return _operation(node, leaf)
        case ast.Call(func=ast.Name(id=name)):
            return _call(name, [laid_out(argument, leaf) for argument in node.args])
    raise SyntaxError(ast.unparse(node))


def plain(formula: Math) -> str:
    """On one line, for text that cannot be typeset."""
    parts = formula.parts
    match formula.kind:
        case "sign":
            return {"·": "·", ";": "; "}.get(formula.text, f" {formula.text} ")
        case "unit":
            return f" {formula.text}"
        case "subscript":
            return plain(parts[0]) + parts[1].text.translate(SUBSCRIPTS)
        case "power" if re.fullmatch(r"−?\d+", power := plain(parts[1])):
            return plain(parts[0]) + power.replace("−", "-").translate(SUPERSCRIPTS)
        case "power":
            return f"{plain(parts[0])}^{plain(_fenced(parts[1], 'sum', 'product', 'fraction'))}"
        case "fraction":
            return f"{plain(_fenced(parts[0], 'sum'))}/{plain(_fenced(parts[1], 'sum', 'product', 'fraction'))}"
        case "root":
            return f"{'∛' if formula.text else '√'}({plain(parts[0])})"
        case "fence":
            return formula.text[0] + plain(parts[0]) + formula.text[1]
    return formula.text + "".join(map(plain, parts))
