"""A conventional roll for a barrel. The proportions lie between the monograph's 160 and 610 mm rolls."""

import math

from cadroll.brief.draft import Draft, at, figures
from cadroll.brief.process import usual_speed
from cadroll.i18n import tr
from cadroll.inputs import units
from cadroll.parts.machine.elements.bearings import CHOCK_WALL
from cadroll.parts.machine.model import Bearings
from cadroll.standards.elements import roller_bearings
from cadroll.standards.sizes import parallel_key

# Our own rules. Rolls from this diameter are cast. Each row has the metals to try, the usual one first.
_CAST_FROM = 300.0
_FORGED, _CAST = ("steel-40X", "steel-42CrMo4"), ("chilled-iron", "nodular-iron-GJS-600", "steel-42CrMo4")
_STIFFNESS = 3000  # the barrel's length over the allowable deflection
_PLUG, _LEAST_FILLET = 1.6, 0.05  # a channel's plug over its diameter; and a fillet over its journal's
_FURTHEST = 1.12  # that a journal may grow
_TORQUE = 0.125  # over the separating force times the diameter, as in the derived mills
_LENGTH = 2.5  # diameters
_BARREL, _JOURNAL, _TAIL = "roll.barrel.diameter", "roll.journal.diameter", "roll.tail.diameter"


def _is_cast(draft: Draft, diameter: float) -> bool:
    """Takes the metal. Its growth counts the steps along the row."""
    make = at(draft.data, "roll.make")
    cast = make == "cast" or (make is None and diameter >= _CAST_FROM) or draft.has("roll.chill", "roll.casting")
    metals: tuple[str, ...] = (_CAST[:-1] if make == "cast" else _CAST) if cast else _FORGED
    if make == "built-up":
        metals = ("steel-45",)
    usual = metals[min(round(draft.factor("roll.material")), len(metals)) - 1]
    draft.take("roll.material", usual, tr("usual for such a roll"))
    usual_make = "cast" if (material := draft.material("roll.material")) and material.cast else "bored"
    return bool(draft.take("roll.make", usual_make, tr("usual for such a metal")) == "cast")


def _inside_channels(draft: Draft) -> float:
    """The widest circle on the barrel's end that the drilled channels leave free."""
    pitch, hole = (draft.read(f"roll.barrel.channels.{key}") for key in ("pitch_diameter", "diameter"))
    return pitch - _PLUG * hole - 2 if pitch and hole else math.inf


def _journal(draft: Draft, diameter: float, share: float) -> float:
    table = Bearings.model_validate(at(draft.data, "machine.bearings") or {})
    if table.asked == "roller" and not table.outside:
        listed = [each for each in roller_bearings() if table.designation in (None, each.name)]
        fitting = [each.bore for each in listed if CHOCK_WALL * each.outside <= diameter - 1] or [listed[0].bore]
        draft.take(_JOURNAL, figures(max(fitting), 6), tr("the bore of the largest roller bearing that fits"))
    elif (widest := _inside_channels(draft) / (1 + 2 * _LEAST_FILLET)) < _FURTHEST * share * diameter:
        draft.take(_JOURNAL, math.floor(min(widest, share * diameter)), tr("to clear the drilled channels"))
    return draft.share(_JOURNAL, share, _BARREL)


def _keyways(draft: Draft, diameter: float, tail: float) -> None:
    count, rule = 2 if diameter >= _CAST_FROM else 1, tr("usual for such a roll")
    if parallel_key(tail) or draft.has("roll.tail.keyways"):
        draft.take("roll.tail.keyways", count, rule)
    else:
        draft.take("roll.tail.keyways.count", count, rule)
        draft.share("roll.tail.keyways.width", 0.2, _TAIL)
        draft.share("roll.tail.keyways.depth", 0.062, _TAIL)


def _sections(draft: Draft, diameter: float, cast: bool, calender: bool) -> None:
    journal = _journal(draft, diameter, 0.68 if cast or diameter >= _CAST_FROM else 0.6)
    length = draft.share("roll.journal.length", 1.1 if calender else 0.75, _BARREL)
    tail = draft.share(_TAIL, 0.84, _JOURNAL)
    draft.share("roll.tail.length", 1.25, _TAIL)
    _keyways(draft, diameter, tail)
    bore = draft.share("roll.tail.bore", 0.4, _TAIL)
    draft.take("roll.journal.bore", figures(bore, 6), tr("as in the drive end"))
    if cast and not draft.has("roll.barrel.channels"):
        draft.share("roll.barrel.bore", 0.48, _BARREL)
    else:
        draft.take("roll.barrel.bore", figures(draft.read("roll.journal.bore") or bore, 6), tr("as in the journal"))
    room = min((min(diameter, _inside_channels(draft)) - journal) / 2, 0.2 * length, 0.125 * journal)
    room = int(room * draft.factor("roll.shoulder_fillet"))
    draft.take("roll.shoulder_fillet", max(room, 0), tr("an eighth of the journal, or what its shoulder has room for"))


def _loads(draft: Draft, diameter: float) -> None:
    """Those that a machine would give."""
    rule = tr("usual for such a roll")
    draft.quantity("roll.load.speed", figures(usual_speed(diameter)), "rpm", rule)
    draft.take("roll.load.overload_factor", 2, tr("a cold lump, as mills are built for"))
    if force := draft.read("roll.load.separating_force", units.FORCE):
        text = tr("{share} of the separating force times the diameter, as in a mill", share=_TORQUE)
        draft.quantity("roll.load.torque", _TORQUE * force * diameter / 1e6, "kN*m", text)
    if draft.read("roll.load.torque", units.TORQUE):
        draft.share("roll.load.drive_gear", 2.0, _BARREL)
    tail, journal, barrel = (draft.read(f"roll.{name}.length") or 1.0 for name in ("tail", "journal", "barrel"))
    places = [figures(tail + journal / 2, 6), figures(tail + 1.5 * journal + barrel, 6)]
    draft.take("roll.bearings", places, tr("in the middle of each journal"))
    draft.take("roll.limits.slope", "0.0015 rad", tr("what a bronze bush allows"))
    draft.take("roll.limits.bearing_pressure", "20 MPa", tr("what a bronze bush allows"))


def lay_out_roll(draft: Draft, *, calender: bool = False) -> None:
    if not (diameter := draft.read(_BARREL)):
        return
    length = draft.share("roll.barrel.length", _LENGTH, _BARREL)
    cast, rule = _is_cast(draft, diameter), tr("usual for such a roll")
    _sections(draft, diameter, cast, calender)
    if not draft.has("nip"):
        _loads(draft, diameter)
    draft.take("roll.load.coolant_pressure", "0.4 MPa", tr("the water main's"))
    stiffness = tr("1/{count} of the barrel's length", count=_STIFFNESS)
    draft.take("roll.limits.deflection", figures(length / _STIFFNESS), stiffness)
    draft.share("roll.limits.min_wall", 0.04, _BARREL, least=5)
    draft.take("roll.limits.key_pressure", "150 MPa", rule)
    draft.take("roll.limits.twist", "0.25 deg", rule)
    for name, most in (("barrel", 0.72), ("journal", 0.55), ("tail", 0.5)):
        bore, outside = (draft.read(f"roll.{name}.{size}") or 0.0 for size in ("bore", "diameter"))
        if bore and not draft.has(f"roll.{name}.channels"):
            bounds = ["100%", f"{figures(max(most * outside, 1.01 * bore) / diameter, 3)} D"]
            draft.take(f"roll.optimise.{name}", bounds, tr("up to {share} of the section's diameter", share=most))
