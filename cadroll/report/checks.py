"""A part's checks in the note: those that govern in full, and all of them in a table."""

from collections.abc import Iterator
from dataclasses import replace

from cadroll.i18n import tr
from cadroll.report.document import Bars, Block, Bullets, Equation, Figure, Folded, Heading, Paragraph
from cadroll.report.equations import check_working, condition
from cadroll.report.summary import checks_table, utilisation_text
from cadroll.results import Check, Comparison, PartResult, Variant, final_variant

_NEAR_LIMIT, _FEWEST = 0.8, 4
# Kinds that a checker looks for, however little they are used.
_MAIN_KINDS = ("stress", "tension", "deflection", "opening", "fatigue", "pressure", "screw", "bearing", "gear", "motor")


def governing_checks(part: PartResult) -> list[Check]:
    """Those that fail or hold a size; and the worst by each formula, if it is near its limit or among the worst few."""
    checks = final_variant(part).checks
    holding = {stop.by for stop in part.stops} if isinstance(part, Comparison) else set()
    by_formula, by_kind = dict[str, Check](), dict[str, Check]()
    # A size that is only read off has nothing to work.
    for check in sorted((own for own in checks if " = " in own.working.formula), key=lambda own: -own.utilisation):
        by_kind.setdefault(check.name.partition(".")[0], check)
        by_formula.setdefault(check.working.formula, check)
    worst = [own for rank, own in enumerate(by_formula.values()) if rank < _FEWEST or own.utilisation >= _NEAR_LIMIT]
    for kind, own in by_kind.items():
        if kind in _MAIN_KINDS and all(own.working != other.working for other in worst):
            worst.append(own)
    return [check for check in checks if not check.passed or check.name in holding or check in worst]


def in_full(check: Check) -> Iterator[Block]:
    yield Paragraph(tr("Basis: {source}.", source=check.working.source.rstrip(".")))
    yield from check_working(check)
    yield Equation(None, condition(check))
    if check.passed:
        yield Paragraph(tr("The condition is met; utilisation {share}.", share=utilisation_text(check)))
    else:
        yield Paragraph(tr("The condition is not met."), "failed")


def utilisation_figure(part: Comparison[Variant]) -> Figure:
    """Before and after. A check that the original did not have shows no bar for it."""
    checks, before = governing_checks(part), {check.name: check.utilisation for check in part.original.checks}
    shares = [before.get(check.name, 0.0) for check in checks], [check.utilisation for check in checks]
    return Figure(tr("Utilisation in the governing checks"), [Bars([check.title for check in checks], *shares)])


def check_blocks(part: PartResult) -> Iterator[Block]:
    checks, governing = final_variant(part).checks, governing_checks(part)
    if not checks:
        return
    yield Heading(tr("Checks"))
    yield Paragraph(
        tr("The governing checks of the final design are worked in full. A table of all the checks follows.")
    )
    for check in governing:
        yield Heading(check.title, 3)
        yield from in_full(check)
    yield Heading(tr("All the checks"), 3)
    sources = list(dict.fromkeys(check.working.source for check in checks))
    table = checks_table(part, sources={check.name: f"{sources.index(check.working.source) + 1})" for check in checks})
    yield replace(table, caption=tr("Results of the checks"))
    yield Bullets([f"{index}) {source}" for index, source in enumerate(sources, start=1)], notes=True)
    yield from (Folded(check.title, list(in_full(check))) for check in checks if check not in governing)
