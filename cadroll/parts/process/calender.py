"""An inverted-L calender: four rolls, with a nip between each and the next."""

import math
from collections.abc import Iterator
from itertools import pairwise

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.parts.process.nip_model import SAME_SPEED, NextNip, Nip
from cadroll.parts.process.nip_result import CalenderNip, CalenderRun, NipResult
from cadroll.parts.process.scales import RPM
from cadroll.results import Note


def is_calender(context: Context) -> bool:
    nip = context.table(Nip)
    return getattr(context.tables.get("frame"), "kind", "") == "calender" or bool(nip and nip.next)


def _next(before: Nip, given: NextNip, shared: float, key: str) -> tuple[Nip, float]:
    """The nip after `before`, and the speed of its far roll. The two share a roll that turns at `shared`."""
    slow = given.speed or shared
    if not any(math.isclose(slow * ratio, shared, rel_tol=SAME_SPEED) for ratio in (1, given.friction)):
        message = tr(
            "found {found} rpm, but one roll of this nip turns at {shared} rpm in the nip before; give that, or that "
            "over the friction",
            found=slow * RPM,
            shared=shared * RPM,
        )
        raise refusal(f"{key}.speed", message)
    changes = {"gap": given.gap or before.gap, "speed": slow, "friction": given.friction, "sweep": None}
    bank = {"entry": given.entry, "bank": given.bank} if given.entry or given.bank else {"entry": before.bank_entry}
    nip = before.model_copy(update=changes | {"bank": None} | bank)
    for problem in nip.problems():
        raise refusal(f"{key}.{problem.key}", problem.message)
    return nip, slow * given.friction if math.isclose(slow, shared, rel_tol=SAME_SPEED) else slow


def settings(first: Nip, context: Context) -> tuple[list[Nip], list[float]]:
    """The three nips, and the speeds of the four rolls. The offset roll is the first nip's slow one."""
    if first.next and ("mill" in context.tables or getattr(context.tables.get("frame"), "kind", "") == "mill"):
        raise refusal("nip.next", tr("is for a calender; a mill has one nip"))
    nips, speeds = [first], [float(first.speed), first.speed * first.friction]
    for index, given in enumerate((*first.next, NextNip(), NextNip())[:2]):
        nip, speed = _next(nips[-1], given, speeds[-1], f"nip.next.{index}")
        nips.append(nip)
        speeds.append(speed)
    return nips, speeds


def calender_run(results: list[NipResult], speeds: list[float]) -> CalenderRun:
    torques = [0.0] * len(speeds)
    for index, result in enumerate(results):
        slow, fast = sorted((index, index + 1), key=speeds.__getitem__)
        torques[slow] += result.torque_nm.slow
        torques[fast] += result.torque_nm.fast
    nips = (
        CalenderNip(
            gap_mm=float(result.nip.gap),
            speed_rpm=result.nip.speed * RPM,
            friction=float(result.nip.friction),
            sheet_mm=result.sheet_mm,
            separating_force_n=result.separating_force_n,
            power_w=result.power_w,
        )
        for result in results
    )
    rpm = tuple(speed * RPM for speed in speeds)
    return CalenderRun(tuple(nips), rpm, tuple(torques), sum(result.power_w for result in results))


def calender_notes(results: list[NipResult]) -> Iterator[Note]:
    if len(results[0].nip.next) < 2:
        text = tr(
            "A calender has three nips. One that nip.next leaves out is as the one before it, at a friction ratio of 1"
        )
        yield Note("assumed", "next", text)
    for number, (before, result) in enumerate(pairwise(results), 2):
        if result.nip.gap > before.sheet_mm:
            text = tr(
                "Nip {number} is wider than the sheet of {sheet} mm that reaches it: it can hold no bank",
                number=number,
                sheet=before.sheet_mm,
            )
            yield Note("warning", "next", text)
