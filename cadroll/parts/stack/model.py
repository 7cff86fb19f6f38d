"""The `[stack]` table."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from cadroll.i18n import quantity, tr
from cadroll.inputs.errors import Problem
from cadroll.inputs.material import MaterialChoice
from cadroll.inputs.quantities import Count, Force, Length, Measured, Number, Safety, Size, SizeOrZero, Strength, Torque
from cadroll.inputs.table import Range, Table
from cadroll.inputs.units import Dimension
from cadroll.parts.stack.laws import BareContact, compliance
from cadroll.parts.stack.rolls import PlainRoll, RollShape, centre_distance, crown_problems

MOST_STATIONS = 25600

Stiffness = Annotated[float, Measured(Dimension("N/mm", "MN/mm")), Field(gt=0)]
Tolerance = Annotated[Length, Field(ge=1e-6)]


class StandRoll(PlainRoll):
    chock_offset: SizeOrZero = Field(description="From the barrel's end to the middle of the chock")
    chock_moment: Torque = Field(0.0, description="Moment in each chock, against the bow")
    torque: Annotated[Torque, Field(ge=0)] = Field(0.0, description="Drive torque on this roll")
    hardness_hv: Annotated[Number, Field(ge=100, le=1000)] | None = Field(
        None, description="Vickers hardness of the barrel's working layer"
    )


class BackupRoll(StandRoll):
    bending_force: Force = Field(0.0, description="Bending force on each neck, outside the chock; positive parts them")
    bending_offset: Size | None = Field(None, description="From the barrel's end to that bending force")

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.bending_offset is None:
            if self.bending_force:
                yield Problem("bending_offset", tr("missing; a bending force on the backup roll needs its place"))
        elif self.bending_offset <= self.chock_offset:
            message = tr(
                "{found} mm is not outside the chock; give more than {least} mm",
                found=self.bending_offset,
                least=self.chock_offset,
            )
            yield Problem("bending_offset", message)


class StackLimits(Table):
    strip_crown: Length | None = Field(None, description="Target strip crown: centre minus edge thickness")
    crown_tolerance: Tolerance | None = Field(None, description="Allowable departure from the target strip crown")
    thickness_tolerance: Tolerance | None = Field(None, description="Allowable spread of the strip's thickness")
    contact_pressure: Strength | None = Field(None, description="Allowable contact pressure between the rolls")
    stress: Strength | None = Field(None, description="Allowable stress; the material's if left out")
    fatigue_safety: Safety | None = Field(None, description="Minimum fatigue safety factor; 1.5 in refined if left out")
    stiffness: Stiffness | None = Field(None, description="Minimum stiffness of the stack")


class StackRemedy(Table):
    work_crown: Range[Length] | None = Field(None, description="Minimum and maximum crown of the work rolls")
    backup_crown: Range[Length] | None = Field(None, description="Minimum and maximum crown of the backup rolls")
    bending_force: Range[Force] | None = Field(None, description="Minimum and maximum bending force on the work rolls")
    backup_bending_force: Range[Force] | None = Field(
        None, description="Minimum and maximum bending force on the backup rolls"
    )

    @property
    def given(self) -> dict[str, tuple[float, float]]:
        return {name: bounds for name, bounds in self if bounds}

    def problems(self) -> Iterator[Problem]:
        if len(self.given) > 1:
            yield Problem("", tr("has {names}; one target fixes one value, so keep one", names=", ".join(self.given)))


def _flattening(key: str, force: float) -> Problem:
    message = tr(
        "{found} would flatten the rolls far beyond elastic contact; check its unit, and the sizes",
        found=quantity(force / 1e3, "kN"),
    )
    return Problem(key, message)


class Stack(Table):
    material: MaterialChoice = Field(description="Material of the rolls")
    barrel_length: Annotated[Size, Field(ge=1)] = Field(description="Barrel length")
    strip_width: Size = Field(description="Strip width")
    strip_thickness: Size | None = Field(None, description="Thickness of the rolled strip, at its centre")
    bite_length: Size | None = Field(None, description="Length of the arc of contact with the strip")
    force: Annotated[Force, Field(ge=1)] = Field(description="Rolling force")
    bending_force: Force = Field(0.0, description="Bending force on each work roll chock; positive parts them")
    work: StandRoll = Field(description="Work roll")
    backup: BackupRoll = Field(description="Backup roll")
    stations: Annotated[Count, Field(ge=20, le=MOST_STATIONS)] | None = Field(
        None, description="Stations along the barrel; as many as are needed if left out"
    )
    limits: StackLimits = Field(default_factory=StackLimits, description="Limits")
    optimise: StackRemedy = Field(default_factory=StackRemedy, description="What to vary for the target strip crown")

    @property
    def contact_force(self) -> float:
        """Between a work roll and its backup roll."""
        return self.force + 2 * self.bending_force

    @property
    def work_shape(self) -> RollShape:
        return self.work.shape(self.material, self.barrel_length, self.work.chock_offset)

    @property
    def backup_shape(self) -> RollShape:
        backup = self.backup
        return backup.shape(self.material, self.barrel_length, backup.chock_offset, backup.bending_offset or 0.0)

    @property
    def heights(self) -> tuple[float, float]:
        """The unloaded work and backup rolls' axes, above the middle of the strip."""
        work = self.work_shape
        height = (centre_distance(work, work) + (self.strip_thickness or 0.0)) / 2
        return height, height + centre_distance(work, self.backup_shape)

    @property
    def law(self) -> BareContact:
        work, backup = (compliance(roll.material or self.material) for roll in (self.work, self.backup))
        return BareContact((self.work.diameter, self.backup.diameter), (work, backup))

    @property
    def strip_law(self) -> BareContact:
        """The two work rolls on each other, which is the shortest bite that there can be."""
        own = self.law.compliances[0]
        return BareContact((self.work.diameter, self.work.diameter), (own, own))

    def problems(self) -> Iterator[Problem]:
        if self.strip_width > self.barrel_length:
            message = tr(
                "a strip of {found} mm is wider than the barrel; give at most {most} mm, or a longer barrel",
                found=self.strip_width,
                most=self.barrel_length,
            )
            yield Problem("strip_width", message)
        if (self.bite_length or 0) > self.work.diameter / 2:
            message = tr(
                "{found} mm is longer than the work roll's radius; give at most {most} mm",
                found=self.bite_length,
                most=self.work.diameter / 2,
            )
            yield Problem("bite_length", message)
        for key, roll, reach in (("work", self.work, None), ("backup", self.backup, self.backup.bending_offset)):
            yield from roll.fit_problems(key, self.barrel_length, reach or roll.chock_offset)
            if roll.neck_diameter and roll.bore >= roll.neck_diameter:
                message = tr(
                    "{found} mm does not pass through the neck; give less than {most} mm",
                    found=roll.bore,
                    most=roll.neck_diameter,
                )
                yield Problem(f"{key}.bore", message)
        yield from self._force_problems()
        yield from self._remedy_problems()

    def _force_problems(self) -> Iterator[Problem]:
        if not self.strip_law.is_narrow(self.force / self.strip_width):
            yield _flattening("force", self.force)
            return
        on_work = [("bending_force", self.bending_force)]
        on_work += [("optimise.bending_force", force) for force in self.optimise.bending_force or ()]
        on_backup = [("backup.bending_force", self.backup.bending_force)]
        on_backup += [("optimise.backup_bending_force", force) for force in self.optimise.backup_bending_force or ()]
        for forces, least in ((on_work, -self.force / 2), (on_backup, -max(self.contact_force, 0) / 2)):
            for key, force in forces:
                if force < 0 and force <= least:
                    message = tr(
                        "{found} would lift the roll off its support; give more than {least}",
                        found=quantity(force / 1e3, "kN"),
                        least=quantity(least / 1e3, "kN"),
                    )
                    yield Problem(key, message)
        for key, force in on_work:
            if not self.law.is_narrow(max(self.force + 2 * force, 0) / self.barrel_length):
                yield _flattening(key, force) if force else _flattening("force", self.force)

    def _remedy_problems(self) -> Iterator[Problem]:
        remedy = self.optimise
        for key, bounds, roll in (("work", remedy.work_crown, self.work), ("backup", remedy.backup_crown, self.backup)):
            found = max(bounds or (0.0,), key=abs)
            yield from crown_problems(f"optimise.{key}_crown", found, roll.diameter)
        if remedy.backup_bending_force and self.backup.bending_offset is None:
            yield Problem("backup.bending_offset", tr("missing; a bending force on the backup roll needs its place"))
