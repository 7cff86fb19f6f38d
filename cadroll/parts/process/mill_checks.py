"""A milling process's limits, and what it must not leave unsaid."""

from collections.abc import Iterator

from cadroll.formulas import process as formulas
from cadroll.i18n import tr
from cadroll.parts.process.melt import Melt
from cadroll.parts.process.mill_model import Mill
from cadroll.parts.process.mill_result import DrivePower, HeatBalance, MillRun
from cadroll.parts.process.mill_run import MillDuty
from cadroll.parts.process.nip_model import BEYOND
from cadroll.parts.process.plant import Plant
from cadroll.parts.process.scales import KG_PER_HOUR, WATT
from cadroll.results import Check, Finding, Measure, Note, Working
from cadroll.standards.sources import monograph

# Granulate is best at one total shear, and worse on both sides of it. The margin is our own rule.
_OVERWORKED = 1.25
# Our own rule, over the handbook's usual charge: more than this spills over the guides and is never drawn in.
_MOST_CHARGE = 2.0


def bank_check(run: MillRun) -> Check:
    setting = run.setting
    working = formulas.BANK(monograph("2.1, 7.2"), X=run.feed_entry, R=setting.radius, H=setting.gap)
    return Measure("bank", tr("Bank at the feed"), run.feed_bank_mm, "mm", working).at_most(setting.radius)


def charge_check(run: MillRun, usual: float) -> Check:
    source = tr("cadroll's own rule; m₀ is the usual charge, 0.0075 litres for each cm² of diameter times length")
    charge = Measure(
        "charge", tr("Mass of the batch"), run.charge_kg, "kg", formulas.CHARGE(source, k=_MOST_CHARGE, m0=usual)
    )
    return charge.at_most(_MOST_CHARGE * usual)


def motor_working(run: MillRun, drive: DrivePower) -> Working:
    return formulas.MOTOR(
        monograph("2.2"),
        N0=run.power_w / 1e3,
        μ=drive.bearing_friction,
        F=run.separating_force_n,
        d=drive.journal_diameter_mm,
        ω=run.setting.speed,
        f=run.setting.friction,
        η=drive.efficiency,
    )


def motor_check(run: MillRun, drive: DrivePower, rating: float) -> Check:
    power = Measure("motor_power", tr("Motor power"), drive.motor_power_w / 1e3, "kW", motor_working(run, drive))
    return power.at_most(rating * WATT / 1e3)


def target_check(run: MillRun, target: MillDuty, melt: Melt) -> Check:
    """For a throughput that is given, and may be too much for the melt to be worked enough."""
    flow = run.throughput_kg_h / KG_PER_HOUR / melt.density
    source = monograph("8.2, 9.1")
    if target.by == "residence_time":
        title, value, unit = tr("Residence time"), run.residence_time_s, "s"
        working = formulas.RESIDENCE(source, V=value * flow, Q=flow)
    else:
        title, value, unit = tr("Total shear"), run.total_shear, ""
        working = formulas.TOTAL_SHEAR(source, S=value * flow, Q=flow)
    return Measure(target.by, title, value, unit, working).at_least(target.value)


def target_notes(check: Check) -> Iterator[Note]:
    if check.value > _OVERWORKED * check.limit:
        text = tr(
            "The melt is worked {ratio} times as much as it needs, which may degrade it; the mill can take more.",
            ratio=check.value / check.limit,
        )
        yield Note("warning", check.name, text)


def cooling_checks(run: MillRun, heat: HeatBalance | None, plant: Plant, mill: Mill, melt: Melt) -> Iterator[Finding]:
    if heat is None:
        text = tr("The heat balance needs the melt's specific_heat, and its temperature or reference_temperature.")
        yield Note("not_checked", "heat", text)
    elif heat.heating_w:
        text = tr(
            "The nip does not make enough heat: the rolls need {power} kW of heating.", power=heat.heating_w / 1e3
        )
        yield Note("info", "heat", text)
    elif heat.wall_coefficient_w_mk is None or mill.cooling.water_temperature is None:
        text = tr(
            "To check that the rolls can shed {power} kW, give cooling.water_temperature and cooling.bore.",
            power=heat.cooling_w / 1e3,
        )
        yield Note("not_checked", "cooling", text)
    else:
        surface, water = melt.working_temperature or 0.0, plant.mean_water_temperature
        coefficient, length = heat.wall_coefficient_w_mk, run.width_mm
        taken = 2 * coefficient * length * (surface - water) * WATT / 1e3
        working = formulas.COOLING(monograph("1.3"), k=coefficient, B=length, t1=surface, t2=water)
        measure = Measure("cooling", tr("Heat that the water can take"), taken, "kW", working)
        yield measure.at_least(heat.cooling_w / 1e3)


def pile_notes(run: MillRun, entry: float, most_throughput: float) -> Iterator[Note]:
    if run.feed_entry > entry * BEYOND:
        text = tr(
            "A bank at entry {entry} drives only {most} kg/h along the rolls. It piles up to entry {needed} "
            "({bank} mm) at the feed, and the mill's loads are for that bank.",
            entry=entry,
            most=most_throughput,
            needed=run.feed_entry,
            bank=run.feed_bank_mm,
        )
        yield Note("warning", "feed_bank", text)
