"""A formula, written once. The note shows it in symbols, puts the numbers in, and works it out from them."""

from cadroll.results import Symbol, Working


class Formula:
    """Each line is `x = …`, and may use the lines before it. The last one's `x` is the check's value.

    If the limit has a line too, or the value has none, end with the condition, `s ≥ smin`, or with the bare symbol. The
    value and the limit take their meaning from the check. Any other symbol needs its unit and its meaning here.

    A symbol's first letter is followed by its subscript: `σa`, `d1`, `σFE`. Every product has its dot, and angles are
    in degrees. There are + − · / ^ ² ³ ⁴ √ ∛ |x| π, and min, max, ceil, floor, sin, cos, tan and atan, with `;`
    between arguments.
    """

    def __init__(self, *lines: str, **symbols: Symbol) -> None:
        self.text, self.symbols = "\n".join(lines), symbols

    def __call__(self, source: str = "", /, **values: float) -> Working:
        """`values` are those of the symbols that no line gives."""
        return Working(self.text, "", source, values, self.symbols)
