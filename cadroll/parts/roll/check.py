"""Checks one roll. Classical enforces stress, deflection and the limits that the file gives; refined enforces all."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from cadroll.i18n import tr
from cadroll.inputs.table import Method
from cadroll.parts.roll import beam_checks
from cadroll.parts.roll.access import Given, access_findings
from cadroll.parts.roll.assumptions import load_notes, shape_notes
from cadroll.parts.roll.beam_checks import CRITICAL_SPEED_RATIO
from cadroll.parts.roll.bending import Bending, bending_of
from cadroll.parts.roll.fitting_checks import fitting_findings
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import Outline, nominal_volume, outline_of
from cadroll.parts.roll.result import Reactions, RollVariant
from cadroll.parts.roll.solid_limits import check_steps
from cadroll.parts.roll.walls import allowances_of, wall_findings
from cadroll.parts.strength import no_overload_note, strength_checks
from cadroll.results import Finding, Measure, Note, checks_and_notes, no_limit

if TYPE_CHECKING:
    from cadroll.parts.roll.solid_model import SolidFigures

# How much of the solid model to run: none, one mesh, or enough meshes to know the error.
Depth = Literal["beam", "steering", "full"]


@dataclass
class _Findings:
    """Collects the checks, notes and optional figures of one roll."""

    roll: Roll
    method: Method
    outline: Outline
    bending: Bending
    overloaded: Bending | None
    original_notches: Sequence[Measure] | None
    figures: dict[str, Any] = field(default_factory=dict)

    def wanted(self, limit: object) -> bool:
        return self.method == "refined" or limit is not None

    def beam(self) -> Iterator[Finding]:
        roll, limits, outline, bending = self.roll, self.roll.limits, self.outline, self.bending
        yield from beam_checks.stress_checks(roll, bending)
        if self.wanted(limits.slope):
            yield from beam_checks.slope_checks(roll, bending)
        if self.wanted(limits.min_wall):
            walls = beam_checks.walls(outline, self.method).values()
            self.figures["least_wall_mm"] = min(wall.value for wall in walls)
            if limits.min_wall is None:
                yield no_limit("roll.limits.min_wall", tr("Minimum wall thickness"))
            else:
                yield from (wall.at_least(limits.min_wall) for wall in walls)
        if self.method == "refined":
            yield from beam_checks.keyway_floor_checks(roll)
            yield from beam_checks.key_seat_checks(roll)
            yield from beam_checks.crushing_checks(roll, bending)
        if self.wanted(limits.key_pressure):
            if pressure := beam_checks.key_pressure(outline, bending):
                self.figures["key_pressure_mpa"] = pressure.value
                yield pressure.at_most(limits.key_pressure, "roll.limits.key_pressure")
                if limits.key_pressure:
                    strengths = (beam_checks.section_strength(roll, keyway.piece.name) for keyway in outline.keyways)
                    # Grey iron bears far more in compression, so the key itself would give first.
                    weakest = None if roll.material.brittle else min(filter(None, strengths), default=None)
                    yield from strength_checks(pressure, limits.key_pressure, weakest)
            elif limits.key_pressure:
                yield Note("not_checked", "key_pressure", tr("Pressure on a key: the roll has no keyway"))
        if self.overloaded:
            yield from beam_checks.key_overload_checks(roll, outline, self.overloaded)
        if self.wanted(limits.bearing_pressure):
            pressure = beam_checks.bearing_pressure(roll, bending)
            self.figures["bearing_pressure_mpa"] = pressure.value
            yield pressure.at_most(limits.bearing_pressure, "roll.limits.bearing_pressure")
        if self.wanted(limits.twist) and (bending.loads.torque or limits.twist):
            yield beam_checks.twist(roll, bending).at_most(
                limits.twist and math.degrees(limits.twist), "roll.limits.twist"
            )
        if self.wanted(limits.critical_speed_ratio):
            yield from self._whirling()
        if roll.load.temperature_drop:
            yield from self._heat()

    def _whirling(self) -> Iterator[Finding]:
        critical = beam_checks.critical_speed(self.roll, self.bending)
        speed, ratio = self.roll.load.speed, self.roll.limits.critical_speed_ratio
        self.figures["critical_speed_rpm"] = critical.value
        if speed is None:
            yield Note("not_checked", "critical_speed", tr("First critical speed: no speed is given (roll.load.speed)"))
            return
        if ratio is None:
            text = tr("The first critical speed must be {ratio} times the speed", ratio=CRITICAL_SPEED_RATIO)
            yield Note("assumed", "critical_speed_ratio", text)
        yield critical.at_least((ratio or CRITICAL_SPEED_RATIO) * speed * 30 / math.pi)

    def _heat(self) -> Iterator[Finding]:
        roll = self.roll
        if roll.material.expansion is None:
            yield Note("not_checked", "heated_stress", tr("Thermal stress: the material has no expansion"))
            return
        self.figures["thermal_stress_mpa"], stress = beam_checks.heated_stress(roll, self.outline, self.bending)
        yield stress.at_most(roll.stress_limit, "roll.limits.stress")
        yield from strength_checks(stress, roll.stress_limit, beam_checks.section_strength(roll, "barrel"))

    def _notches(self, solid: "SolidFigures") -> Iterator[Finding]:
        from cadroll.parts.roll import notch_checks
        from cadroll.parts.roll.spots import metals_of, spots_of

        roll, outline = self.roll, self.outline
        if (metals := metals_of(roll)) is None:
            text = tr(
                "Fatigue and strength at the notches: the material has no strengths (roll.material.tensile_strength)"
            )
            yield Note("not_checked", "notches", text, caveat=tr("The notches were not checked."))
            stresses = self.figures["notch_stresses"] = notch_checks.notch_stresses(roll, outline, self.bending, solid)
            if self.original_notches is not None:
                yield from notch_checks.ceiling_checks(roll, stresses, self.original_notches)
            return
        yield from (note for metal in metals.values() for note in metal.notes)
        yield from notch_checks.working_checks(roll, list(spots_of(roll, outline, self.bending, solid, metals)))
        if self.overloaded and solid.at_overload:
            spots = list(spots_of(roll, outline, self.overloaded, solid.at_overload, metals))
            yield from notch_checks.overload_checks(roll, spots)
        yield from notch_checks.fillet_checks(outline)

    def making(self, given: Given | None) -> Iterator[Finding]:
        roll, outline = self.roll, self.outline
        yield from access_findings(roll, self.method, given)
        if outline.detailed:
            allowances = allowances_of(roll)
            self.figures |= {"make": roll.way, "allowances": allowances if any(vars(allowances).values()) else None}
            yield from wall_findings(roll, outline)
            yield from fitting_findings(roll, outline)
        yield from roll.duty_findings()

    def _joints(self, solid: "SolidFigures") -> Iterator[Finding]:
        if seats := self.outline.seats:
            from cadroll.parts.roll.joint_checks import Joints

            joints = Joints(self.roll, seats, solid, self.overloaded or self.bending)
            self.figures["joint"] = joints.figures
            yield from joints.findings()

    def scope(self) -> Iterator[Note]:
        """What the method and the loads leave out."""
        if self.method == "refined":
            yield from () if self.overloaded else (no_overload_note("roll.load.overload_factor"),)
            return
        text = tr("The roll's fatigue, overload and ovalisation are left to the refined method.")
        if self.roll.limits.fatigue_safety:
            text = tr("The roll's overload and ovalisation are left to the refined method.")
        yield Note("info", "classical", text, caveat=text)

    @property
    def _profiled(self) -> bool:
        return bool(self.roll.crown or self.roll.limits.thickness_tolerance)

    @property
    def needs_solid(self) -> bool:
        asked = self._profiled or self.roll.limits.fatigue_safety is not None
        return self.method == "refined" or asked or bool(self.outline.seats)

    def solid(self, depth: Depth) -> Iterator[Finding]:
        roll, refined, needed = self.roll, self.method == "refined", self.needs_solid
        if not refined or depth == "beam":
            yield from beam_checks.deflection_checks(roll, self.bending, self.method)
        if needed and depth == "beam":
            text = tr("The solid model was not run: ovalisation, notches and the sheet's profile were not checked")
            yield Note("not_checked", "solid_fe", text, caveat=tr("The notches were not checked."))
            if self.outline.seats:
                yield Note("not_checked", "joint", tr("The joints: they need the solid model"))
        elif needed:
            # These load scipy, which a plain classical check never needs.
            from cadroll.parts.roll import crown, solid_checks, solid_model

            solid = solid_model.analyse(roll, self.outline, self.bending, depth == "full", self.overloaded)
            self.figures["solid_fe"] = solid
            yield from solid_checks.model_notes(roll, self.outline, solid)
            if refined:
                yield from solid_checks.body_checks(roll, self.bending, solid)
            if self.wanted(roll.limits.fatigue_safety):
                yield from self._notches(solid)
            yield from self._joints(solid)
            if self._profiled:
                profile = self.figures["crown"] = crown.sheet_profile(roll, self.outline, self.bending, solid)
                self.outline = self.outline.crowned(profile.ground_mm)
                yield from crown.profile_checks(roll, profile)


def _reactions(bending: Bending) -> Reactions:
    reactions = bending.shown_weights @ bending.response.reactions
    return Reactions(tuple(reactions.real.tolist()), tuple(reactions.imag.tolist()))


def check_roll(
    roll: Roll,
    method: Method,
    depth: Depth = "full",
    original_notches: Sequence[Measure] | None = None,
    given: Given | None = None,
) -> RollVariant:
    """A search passes the `notch_stresses` of its first roll, and how far that one's cavity was out of reach."""
    outline = outline_of(roll, method)
    bending, overload = bending_of(roll, outline, method), roll.load.at_overload if method == "refined" else None
    overloaded = bending_of(roll.model_copy(update={"load": overload}), outline, method) if overload else None
    findings = _Findings(roll, method, outline, bending, overloaded, original_notches)
    if depth != "beam" and findings.needs_solid:
        check_steps(outline)
    checks, notes = checks_and_notes(
        (
            *findings.beam(),
            *findings.solid(depth),
            *findings.making(given),
            *findings.scope(),
            *shape_notes(roll, outline),
            *load_notes(roll, outline, bending.loads, method),
        )
    )
    outline = findings.outline
    nominal, volume, kilograms = nominal_volume(outline.pieces), outline.volume, roll.material.density * 1000
    return RollVariant(
        checks=checks,
        notes=notes,
        bores_mm={piece.name: float(piece.section.bore) for piece in outline.pieces},
        diameters_mm={piece.name: float(piece.section.diameter) for piece in outline.pieces},
        end_wall_mm=outline.end_wall,
        shoulder_fillet_mm=outline.radius_of("shoulder"),
        cavity_fillet_mm=outline.radius_of("cavity_corner"),
        nominal_volume_mm3=nominal,
        volume_mm3=volume,
        nominal_mass_kg=nominal * kilograms,
        mass_kg=volume * kilograms,
        reactions_n=_reactions(bending),
        overload_reactions_n=_reactions(overloaded) if overloaded else None,
        stress_mpa={name: peak.stress for name, peak in bending.stress_peaks.items()},
        deflection_mm=bending.deflection,
        peak_deflection_mm=bending.peak_deflection,
        slope_rad=tuple(bending.slopes.tolist()),
        twist_rad=bending.twist(roll.material.shear_modulus),
        roll=roll,
        method=method,
        outline=outline,
        bending=bending,
        **findings.figures,
    )
