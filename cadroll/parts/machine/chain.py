"""The nip loads the roll, the roll loads the frame, and the mill's output sets the head's."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.inputs.errors import InputError, Problem, refusal
from cadroll.parts.frame.model import CalenderFrame, CustomFrame, Frame, MillFrame, RollFrame
from cadroll.parts.frame.scheme import corner_radius
from cadroll.parts.head.model import Head
from cadroll.parts.head.solve import solve as solve_head
from cadroll.parts.machine import calender, head_load
from cadroll.parts.machine.carrier import Stand, mount_head
from cadroll.parts.machine.cooling import cooled
from cadroll.parts.machine.elements.drive import STALL_TORQUE
from cadroll.parts.machine.gap import front_reaction, gap_mechanism, nip_share, screw_load, settled_cases, wanted_travel
from cadroll.parts.machine.journals import least_chock, on_bearings, top_speed, widest_fitting
from cadroll.parts.machine.load_cases import LoadCases, load_cases, load_steps
from cadroll.parts.machine.power import friction_radius, motor_load
from cadroll.parts.machine.rolls import Rolls, centres_of, closest_centres, rolls_of
from cadroll.parts.machine.teeth import FRONT, driven_roll, replaced_notes, with_gears
from cadroll.parts.machine.upright import upright_forces
from cadroll.parts.process.mill import solve as solve_mill
from cadroll.parts.process.mill_model import Mill
from cadroll.parts.process.mill_result import LoadStep, MillResult
from cadroll.parts.process.nip_model import Nip
from cadroll.parts.process.nip_result import CalenderRun, NipResult
from cadroll.parts.process.scales import KG_PER_HOUR, RPM
from cadroll.parts.roll.loads import RADIAL_SHARE
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import outline_of
from cadroll.parts.roll.result import Reactions, RollResult
from cadroll.parts.roll.shaft import Load, MachineLoad, PointForce, SpreadLoad
from cadroll.passed_loads import Loaded, PassedLoad
from cadroll.results import Note, no_limit


def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


def _separating_force(roll: Roll, steps: list[LoadStep]) -> dict[str, Any]:
    """Changes to `[roll.load]`. The melt lies in the middle of the barrel."""
    barrels = roll.named("barrel")
    edge = (barrels[0].start + barrels[-1].end - steps[-1].to_mm) / 2
    if len(steps) == 1 and edge < barrels[0].start + 1e-6:
        return {"separating_force": steps[0].load_n_mm * steps[0].to_mm}
    lines = (
        SpreadLoad.model_construct(start=edge + step.from_mm, end=edge + step.to_mm, horizontal=step.load_n_mm)
        for step in steps
    )
    return {"line_loads": (*roll.load.line_loads, *lines)}


def _torques(nip: NipResult, service_factor: float, heads: float, context: Context) -> tuple[float, float]:
    """What enters the driven roll, and what it passes on to its mate. The bearings take their share.

    `heads` is the torque that they take from the slow roll.
    """
    mill, friction = context.result(MillResult), nip.nip.friction
    process = mill or nip
    bearings = friction_radius(nip, context) * process.separating_force_n if mill or context.method == "refined" else 0
    slow, fast = (service_factor * (torque * 1e3 + bearings) for torque in process.torque_nm)
    slow += heads
    own, passed_on = (slow, fast * friction) if driven_roll(context) == FRONT else (fast, slow / friction)
    return own + passed_on, passed_on


class _Melt(NamedTuple):
    """What the melt does to the roll. `other` is a calender's second nip, and `beside_lump` that at overload."""

    steps: list[LoadStep]
    torque: float
    passed_on: float
    other: tuple[SpreadLoad, ...] = ()
    beside_lump: tuple[SpreadLoad, ...] = ()
    notes: tuple[Note, ...] = ()


def _calender_melt(roll: Roll, nip: NipResult, run: CalenderRun, factor: float, context: Context) -> _Melt:
    """One design serves for the four rolls, so it has the worst roll's forces and the largest torque."""
    loads, width = calender.roll_loads(run, factor, friction_radius(nip, context)), nip.nip.width
    hardest = calender.hardest(loads, calender.weight_of(roll))
    force, other = calender.other_nip(roll, hardest, width)
    torque, passed_on = max(abs(load.torque) for load in loads), 0.0
    if roll.load.friction_gears:
        # One roll then drives the others.
        torque = sum(load.torque * load.speed for load in loads) / min(load.speed for load in loads)
        passed_on = torque - min(max(load.torque, 0) for load in loads)
    text = tr(
        "The hardest loaded roll is checked. {roll}: {level} kN across and {upright} kN up or down",
        roll=hardest.title,
        level=hardest.nips.real / 1e3,
        upright=abs(hardest.nips.imag) / 1e3,
    )
    steps, beside_lump = [LoadStep(0.0, width, force / width)], calender.beside_lump(roll, run, factor, width)
    return _Melt(steps, torque, passed_on, other, beside_lump, (Note("info", "calender", text),))


def _drive(load: Load, torque: float, passed_on: float, method: str) -> dict[str, Any]:
    """Changes to `[roll.load]`. The nip knows how the rolls share the torque, which the gears' rule only guesses."""
    if load.torque_passed_on is not None:
        if load.torque_passed_on > torque:
            raise refusal("roll.load.torque_passed_on", tr("is more than the torque that enters; check both"))
        return {"torque": torque}
    changes: dict[str, Any] = {"torque": torque, "torque_passed_on": passed_on, "friction_gears": None}
    if load.friction_gears:
        tangential = 2 * passed_on / load.friction_gears[0]
        refined = RADIAL_SHARE * abs(tangential), -tangential
        horizontal, vertical = (tangential, RADIAL_SHARE * tangential) if method == "classical" else refined
        changes["forces"] = (*load.forces, PointForce.model_construct(at=0.0, horizontal=horizontal, vertical=vertical))
    return changes


def _drive_notes(load: Load, friction: float) -> Iterator[Note]:
    if load.friction_gears:
        # Our own rule: gears within 2% are taken to give the nip's friction.
        if abs((ratio := max(load.friction_gears) / min(load.friction_gears)) / friction - 1) > 0.02:
            text = tr(
                "The friction gears give a ratio of {ratio}, but the nip is worked out for {friction}",
                ratio=ratio,
                friction=friction,
            )
            yield Note("warning", "friction_gears", text)
    elif load.torque is None:
        text = tr("No friction_gears are given, so their tooth force is not counted")
        yield Note("assumed", "friction_gears", text)


def _process_title(mill: MillResult | None, service_factor: float) -> str:
    title = tr("the milling process") if mill else tr("the nip")
    return title if service_factor == 1 else tr("{process} with the service factor", process=title)


def _stand(roll: Roll, nip: Nip, context: Context) -> Stand | None:
    """The head on this roll. It depends on the mill alone, so it can be sized before its turn."""
    if (given := context.table(Head)) is None:
        return None
    head = solve_head(load_head(given, context).table, context).final
    rolls = Rolls(roll, outline_of(roll), nip.roll_diameter + nip.gap, designed=True)
    stand, _ = mount_head(head, rolls, None, ((0, 0), (rolls.centres, 0)), nip.width, take_offs(context))
    return stand


def _lift(stand: Stand, roll: Roll) -> tuple[tuple[SpreadLoad, ...], Note]:
    """A bottom head adds to the bending. A push toward the nip is left out, as the rear roll has no such relief."""
    force = head_load.push(stand)
    text = tr("The head lifts the front roll with {force} kN, which is counted", force=abs(force) / 1e3)
    return head_load.line_loads(stand, roll, complex(max(force.real, 0), force.imag)), Note("info", "head_lift", text)


def _overload_torque(working: float, ratio: float, rated: float) -> float:
    """A lump raises the torque as it does the force, by `ratio`, until the motor stalls past `rated`."""
    return min(max(ratio, 1) * working, STALL_TORQUE * max(working, rated))


def _with_overload(
    given: Load, working: Load, cases: LoadCases, torque: float, lift: tuple[SpreadLoad, ...]
) -> MachineLoad:
    """The lump lies along the whole barrel, beside the file's own loads and a head's `lift`."""
    factor = torque / working.torque if working.torque else 1.0
    changes = {"separating_force": cases.overload_force, "line_loads": (*given.line_loads, *lift)}
    changes |= {"torque": torque, "torque_passed_on": scaled(working.torque_passed_on, factor)}
    gears = (
        force.model_copy(update={"horizontal": factor * force.horizontal, "vertical": factor * force.vertical})
        for force in working.forces[len(given.forces) :]
    )
    overload = working.model_copy(update=changes | {"forces": (*given.forces, *gears)})
    return MachineLoad.model_construct(**dict(working), overload=overload)


def _working(
    roll: Roll, flow: NipResult, stand: Stand | None, context: Context
) -> tuple[Loaded[Load], tuple[SpreadLoad, ...]]:
    """The working load, and the line loads that stand beside a lump at overload."""
    nip, mill, cases = flow.nip, context.result(MillResult), load_cases(context)
    factor, load = cases.service_factor if cases else 1.0, with_gears(roll.load, context, nip.roll_diameter + nip.gap)
    source, notes = _process_title(mill, factor), list(replaced_notes(roll.load, load))
    if flow.calender:
        melt = _calender_melt(roll, flow, flow.calender, factor, context)
    else:
        melt = _Melt(
            load_steps(flow, mill, factor), *_torques(flow, factor, head_load.torque(stand) if stand else 0.0, context)
        )
        notes += _drive_notes(load, nip.friction)
    force, given_force = sum(step.force for step in melt.steps), scaled(load.separating_force, 1e-3)
    passed = [
        PassedLoad(
            "roll.load.separating_force",
            tr("Working separating force on the roll"),
            source,
            "kN",
            force / 1e3,
            given_force,
        ),
        PassedLoad(
            "roll.load.torque",
            tr("Torque of the driven roll"),
            tr("{process} and the head", process=source) if stand else source,
            "kN*m",
            melt.torque / 1e6,
            scaled(load.torque, 1e-6),
        ),
    ]
    changes: dict[str, Any] = {"speed": load.speed or top_speed(flow)}
    # The teeth may have moved the fast roll's speed a little from the file's.
    if load.speed and not any(math.isclose(load.speed, speed, rel_tol=0.011) for speed in (nip.speed, top_speed(flow))):
        fast, given = top_speed(flow) * RPM, load.speed * RPM
        passed.append(PassedLoad("roll.load.speed", tr("Speed of the fast roll"), tr("the nip"), "rpm", fast, given))
    if load.separating_force is None:
        changes |= _separating_force(roll, melt.steps)
    if load.torque is None:
        changes |= _drive(load, melt.torque, melt.passed_on, context.method)
    # A force that the file gives for one nip of a calender sets the other in proportion.
    share = 1.0 if load.separating_force is None else load.separating_force / force
    steady, beside_lump = (
        tuple(line.model_copy(update={"vertical": share * line.ends[0].imag}) for line in lines)
        for lines in (melt.other, melt.beside_lump)
    )
    if stand and stand.head.head.kind == "bottom":
        steady, note = _lift(stand, roll)
        beside_lump = steady
        notes.append(note)
    changes["line_loads"] = (*changes.get("line_loads", load.line_loads), *steady)
    return Loaded(load.model_copy(update=changes), passed, [*notes, *melt.notes]), beside_lump


def load_roll(roll: Roll, context: Context) -> Loaded[Roll]:
    flow, notes = context.result(NipResult), list[Note]()
    if flow is None:
        return Loaded(roll)
    if not roll.named("barrel"):
        raise refusal("roll.segments", tr("the nip needs a segment named “barrel” to load; name one so"))
    if context.method == "refined":
        roll, notes = on_bearings(roll, context)
    stand = None if flow.calender else _stand(roll, flow.nip, context)
    (working, passed, found), beside_lump = _working(roll, flow, stand, context)
    notes += found
    cases = load_cases(context, front_reaction(roll.model_copy(update={"load": working}), context))
    if cases and not roll.load.overload_factor:
        motor, nip = motor_load(flow, stand, context), flow.nip
        rated = motor.rating * motor.efficiency / (nip.speed * (1 if driven_roll(context) == FRONT else nip.friction))
        force = passed[0].used * 1e3
        if flow.calender:
            # A lump in the lightest nip raises the torque most.
            force = min(force, *(cases.service_factor * each.separating_force_n for each in flow.calender.nips))
        stalling = _overload_torque(working.torque or 0.0, cases.overload_force / max(force, 1), rated)
        working = _with_overload(roll.load, working, cases, stalling, beside_lump)
        text = tr(
            "Torque at overload: {torque} kN·m. It rises with the force, up to {stall} times the motor's",
            torque=stalling / 1e6,
            stall=STALL_TORQUE,
        )
        notes.append(Note("assumed", "overload_torque", text))
    if flow.calender and context.method == "refined" and not roll.limits.thickness_tolerance:
        notes.append(no_limit("roll.limits.thickness_tolerance", tr("Spread of the sheet's thickness")))
    roll = cooled(roll, context.result(MillResult)) if context.method == "refined" else roll
    return Loaded(roll.model_copy(update={"load": working}), passed, notes)


def _largest(reactions: Iterable[Reactions | None]) -> float:
    return max((abs(force) for each in reactions if each for force in each.horizontal), default=0.0)


def _frame_forces(frame: RollFrame, context: Context) -> tuple[PassedLoad | None, float]:
    """The working force, and the force at overload or zero."""
    nip, cases = context.result(NipResult), settled_cases(context)
    if roll := context.result(RollResult):
        force = _largest((roll.original.reactions_n, roll.final.reactions_n))
        overload = _largest((roll.original.overload_reactions_n, roll.final.overload_reactions_n))
        source = tr("the roll's larger horizontal bearing reaction")
        if nip and nip.calender and not (context.table(Roll) or roll.final.roll).load.separating_force:
            force, source = max(force, nip_share(nip, context)), tr("the hardest of the three nips")
        if cases:
            # A gear may relieve the driven roll, but the other bears on the frame too.
            force, overload = max(force, screw_load(context)), max(overload, cases.overload_force / 2)
    elif nip:
        force, overload = nip_share(nip, context), cases.overload_force / 2 if cases else 0.0
        source = _process_title(context.result(MillResult), cases.service_factor if cases else 1.0)
    else:
        return None, 0.0
    title = tr("Force on one frame")
    return PassedLoad("frame.force", title, source, "kN", force / 1e3, scaled(frame.force, 1e-3)), overload


def _window(frame: MillFrame | CalenderFrame, context: Context) -> dict[str, float]:
    """What the window must hold. A frame of bare properties has no real window."""
    centres, rolls = centres_of(context), rolls_of(context)
    if centres is None or any(section.bare for section in frame.member_sections.values()):
        return {}
    sizes, gap = {"roll_centres": centres}, gap_mechanism(context)
    if rolls and frame.travel is None and (travel := wanted_travel(context, centres, rolls.diameter)) is not None:
        sizes["travel"] = travel
    if gap:
        sizes["screw_diameter"] = gap.screw.bore
    if roll := context.result(RollResult):
        seats, closest = (
            (*roll.original.roll.seats, *roll.final.roll.seats),
            math.floor(closest_centres(context, centres)),
        )
        # Our own rules: a chock has 5% to spare, and is 1.4 journals wide if that leaves room for all the rest.
        # An even size keeps its guides at whole millimetres.
        least = min(2 * math.ceil(1.05 * max(least_chock(context, seat) for seat in seats) / 2), closest)
        widths = [math.ceil(1.4 * max(seat.section.diameter for seat in seats)), math.floor(0.9 * centres)]
        if gap and isinstance(frame, MillFrame):
            post = max(frame.post.height, frame.most_for("post"))
            screw = gap.room_needed(sizes.get("travel", frame.travel or 0))
            widths.append(math.floor(frame.span - post - corner_radius(frame) - centres - screw) - 1)
        sizes["block_height"] = frame.block_height or least
        sizes["block_width"] = frame.block_width or max(least, min(widths))
    return sizes


def load_frame(frame: Frame, context: Context) -> Loaded[Frame]:
    if isinstance(frame, CustomFrame):
        text = tr("A custom frame carries only the loads that the file gives it")
        return Loaded(frame, notes=[Note("info", "frame.force", text)])
    force, overload = _frame_forces(frame, context)
    changes: dict[str, Any] = _window(frame, context)
    taken = [
        tr("{key} = {size} mm", key=key, size=float(size))
        for key, size in changes.items()
        if getattr(frame, key) is None
    ]
    notes = [Note("assumed", "blocks", tr("To suit the rolls: {sizes}", sizes="; ".join(taken)))] if taken else []
    if force and frame.force is None:
        changes["force"] = force.derived * 1e3
    passed = [force] if force else []
    if force and force.used and overload:
        given, title = scaled(frame.overload_factor, force.used), tr("Force on one frame at overload")
        passed.append(PassedLoad("frame.overload_factor", title, tr("the overload"), "kN", overload / 1e3, given))
        changes["overload_factor"] = max(passed[-1].used / force.used, 1.0)
    if force and isinstance(frame, CalenderFrame) and frame.side_force is not None:
        title, given = tr("Force of the offset roll on one frame"), frame.side_force / 1e3
        passed.append(PassedLoad("frame.side_force", title, force.source, "kN", force.derived, given))
    pairs = upright_forces(context) if isinstance(frame, MillFrame) and context.method == "refined" else None
    if pairs and isinstance(frame, MillFrame) and frame.upright_forces:
        most, given = (max(abs(own) for pair in each for own in pair) / 1e3 for each in (pairs, frame.upright_forces))
        title = tr("Largest upright force on a chock")
        passed.append(PassedLoad("frame.upright_forces", title, tr("gears, melt and weight"), "kN", most, given))
    elif pairs:
        changes["upright_forces"] = tuple(map(tuple, pairs))
        forces = [force / 1e3 for pair in pairs for force in pair]
        text = tr(
            "Gears, melt and weight press a chock on its guides with up to {up} kN upward and {down} kN downward",
            up=max(*forces, 0.0),
            down=-min(*forces, 0.0),
        )
        notes.append(Note("info", "frame.upright_forces", text))
    if frame.limits.fitting_width is None and 0 < (room := widest_fitting(context)) < math.inf:
        changes["limits"] = frame.limits.model_copy(update={"fitting_width": room})
    loaded = frame.model_copy(update=changes)
    if problems := [Problem(f"frame.{item.key}", item.message) for item in loaded.problems()]:
        raise InputError(problems)
    return Loaded(loaded, passed, notes)


def take_offs(context: Context) -> tuple[int, ...]:
    """The sign of z at each, or 0 for the middle. The roll's left end lies toward +z."""
    mill = context.table(Mill)
    if mill is None or mill.process == "batch":
        return (0,)
    return {"left": (-1,), "right": (1,), "middle": (-1, 1)}[mill.feed]


def load_head(head: Head, context: Context) -> Loaded[Head]:
    notes: list[Note] = []
    mill = context.result(MillResult)
    if mill is None:
        if head.throughput is not None:
            return Loaded(head)
        mill = solve_mill(Mill(), context)
        text = tr("With no [mill], the head takes the most that the bank drives along the rolls")
        notes.append(Note("assumed", "head.throughput", text))
    if (heads := len(take_offs(context))) == 2:
        notes.append(Note("info", "heads", tr("The mill is fed in the middle, so a head at each end takes half")))
    share, given = mill.throughput_kg_h / heads, scaled(head.throughput, KG_PER_HOUR)
    passed = PassedLoad("head.throughput", tr("Throughput of a head"), tr("the mill's output"), "kg/h", share, given)
    return Loaded(head.model_copy(update={"throughput": head.throughput or share / KG_PER_HOUR}), [passed], notes)
