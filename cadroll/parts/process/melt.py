"""The `[melt]` table: a power-law melt, τ = K·γ̇ⁿ, with K = K₀·exp(−b·(T − T₀))."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.inputs.errors import Problem, refusal
from cadroll.inputs.material import from_library
from cadroll.inputs.quantities import Conductivity, Consistency, Density, Mass, Measured, Number, PerKelvin, Temperature
from cadroll.inputs.table import Name, Table
from cadroll.inputs.units import CONSISTENCY, MELT_FLOW_INDEX, Dimension
from cadroll.parts.process.grades import SCALES, USUAL_LOAD, grades_of
from cadroll.parts.process.viscometers import mooney_consistency
from cadroll.results import Note
from cadroll.standards.tables import data_table, library_entry

SPECIFIC_HEAT = Dimension("N*mm/(t*K)", "kJ/(kg*K)")
SPECIFIC_ENERGY = Dimension("N*mm/t", "kJ/kg")
ProcessTemperature = Annotated[Temperature, Field(le=600)]
ShearRate = Annotated[Number, Field(gt=0)]
# Our own rules for how far one power law carries beyond its data: in kelvins, and as a factor on the shear rate.
_TEMPERATURE_REACH, _RATE_REACH = 30.0, 10.0


class Melt(Table):
    library: Name | None = Field(None, description="Library entry to start from")
    mooney: Annotated[Number, Field(ge=5, le=200)] | None = Field(
        None, description="Mooney viscosity ML 1+4; scales a library rubber"
    )
    melt_flow_index: Annotated[float, Measured(MELT_FLOW_INDEX), Field(ge=0.005, le=500)] | None = Field(
        None, description="Melt flow index; scales a library plastic"
    )
    test_load: Annotated[Mass, Field(ge=3e-4, le=2.5e-2)] | None = Field(
        None, description="Load of the melt flow test; 2.16 kg if left out"
    )
    test_temperature: Annotated[ProcessTemperature, Field(ge=50, le=300)] | None = Field(
        None, description="Temperature of the Mooney or melt flow test; the polymer's usual one if left out"
    )
    name: Name | None = Field(None, description="Name of the melt")
    kind: Literal["rubber", "plastic"] | None = Field(None, description="Rubber or plastic")
    consistency: Annotated[Consistency, Field(ge=1e-9, le=1e3)] = Field(
        description="Consistency K: the shear stress at 1/s"
    )
    flow_index: Annotated[Number, Field(ge=0.05, le=1.5)] = Field(description="Flow index n")
    density: Annotated[Density, Field(ge=1e-10, le=2e-8)] = Field(description="Density")
    reference_temperature: ProcessTemperature | None = Field(None, description="Temperature that K was measured at")
    temperature_coefficient: Annotated[PerKelvin, Field(ge=0, le=0.2)] | None = Field(
        None, description="Temperature coefficient b of K"
    )
    temperature: ProcessTemperature | None = Field(None, description="Working temperature of the melt")
    specific_heat: Annotated[float, Measured(SPECIFIC_HEAT), Field(ge=1e8, le=1e10)] | None = Field(
        None, description="Specific heat"
    )
    conductivity: Annotated[Conductivity, Field(ge=0.01, le=50)] | None = Field(
        None, description="Thermal conductivity"
    )
    melting_heat: Annotated[float, Measured(SPECIFIC_ENERGY), Field(ge=0, le=1e12)] | None = Field(
        None, description="Heat of melting, if the feed is solid and crystalline"
    )
    melting_temperature: ProcessTemperature | None = Field(None, description="Melting temperature")
    shear_rates: tuple[ShearRate, ShearRate] | None = Field(
        None, description="Minimum and maximum shear rate that K and n were measured at, 1/s"
    )

    @property
    def working_temperature(self) -> float | None:
        return self.reference_temperature if self.temperature is None else self.temperature

    def consistency_at(self, temperature: float | None = None) -> float:
        """K at `temperature`, or else at the working temperature."""
        temperature = self.working_temperature if temperature is None else temperature
        if temperature is None or self.reference_temperature is None or self.temperature_coefficient is None:
            return float(self.consistency)
        return self.consistency * math.exp(-self.temperature_coefficient * (temperature - self.reference_temperature))

    def stress(self, shear_rate: float) -> float:
        return float(self.consistency_at() * shear_rate**self.flow_index)

    @property
    def figure(self) -> float | None:
        """The data sheet's figure that K is scaled to."""
        return self.mooney or self.melt_flow_index

    def _scale_problems(self) -> Iterator[Problem]:
        scale = grades.scale if (grades := grades_of(self.library)) else None
        for key in SCALES:
            if getattr(self, key) is None or key == scale:
                continue
            if scale:
                yield Problem(key, tr("“{name}” is not graded by it; give {scale}", name=self.name, scale=scale))
            else:
                yield Problem(key, _no_scale(key))
        if self.test_load and not self.melt_flow_index:
            yield Problem("test_load", tr("has no effect without {key}; add that, or remove it", key="melt_flow_index"))
        if self.test_temperature and not self.figure:
            message = tr("has no effect without {key}; add that, or remove it", key=scale or " / ".join(SCALES))
            yield Problem("test_temperature", message)

    def problems(self) -> Iterator[Problem]:
        yield from self._scale_problems()
        if self.reference_temperature is None:
            if self.temperature_coefficient:
                yield Problem("reference_temperature", tr("missing; the temperature coefficient is counted from it"))
        elif self.temperature_coefficient is None and self.working_temperature != self.reference_temperature:
            message = tr(
                "missing; K was measured at {reference} °C, and the melt works at {working} °C. Measure it at two "
                'temperatures with “cadroll fit-melt”, or write "0 1/K" to keep K as it is',
                reference=self.reference_temperature,
                working=self.working_temperature,
            )
            yield Problem("temperature_coefficient", message)


def _no_scale(key: str) -> str:
    names = [name for name in data_table("melts") if (grades := grades_of(name)) and grades.scale == key]
    return tr(
        "{key} scales only these of the library: {names}. For another melt give consistency, which “cadroll fit-melt” "
        "finds",
        key=key,
        names=", ".join(names),
    )


def _scaled(melt: Melt) -> Melt:
    """With the K that its data sheet's figure gives."""
    if not (melt.figure and (grades := grades_of(melt.library))):
        return melt
    tested = melt.test_temperature or grades.temperature
    if melt.mooney:
        consistency = mooney_consistency(melt.mooney, melt.flow_index)
        warmer = tested - (melt.reference_temperature or 0)
    else:
        consistency, warmer = grades.by_index(melt.figure, melt.test_load or USUAL_LOAD), tested - grades.temperature
    consistency *= math.exp((melt.temperature_coefficient or 0) * warmer)
    return melt.model_copy(update={"consistency": Measured(CONSISTENCY).reading(consistency)})


def _named(given: Any) -> Any:
    """`name` chooses a library entry, unless the table has all the constants itself; then it is only a label."""
    if isinstance(given, Mapping) and isinstance(name := given.get("name"), str) and "library" not in given:
        own = {"consistency", "flow_index", "density"} & given.keys()
        if not own or (len(own) < 3 and library_entry("melts", name)):
            given = {key: value for key, value in given.items() if key != "name"} | {"library": name}
    for key in SCALES:
        if isinstance(given, Mapping) and given.get(key) is not None:
            if given.get("library") is None:
                raise ValueError(_no_scale(key))
            if given.get("consistency") is not None:
                raise ValueError(tr("{key} and consistency both set K; keep one of them", key=key))
    return from_library("melts")(given)


MeltChoice = Annotated[
    Melt, BeforeValidator(_named), AfterValidator(_scaled), Field(json_schema_extra={"x-library": "melts"})
]


def melt_of(context: Context) -> Melt:
    """The design's melt, for a part that cannot do without one."""
    if (melt := context.table(Melt)) is None:
        raise refusal("melt", tr('missing; add a [melt] table, or a library name such as melt = "ldpe"'))
    return melt


def melt_notes(melt: Melt) -> tuple[Note, ...]:
    if melt.library is None:
        return ()
    text = tr(
        "The melt starts from the library's “{name}”. Grades differ, and its thermal data are only typical; "
        "measure yours with “cadroll fit-melt”.",
        name=melt.name,
    )
    return (Note("assumed", "melt", text),)


def melt_warnings(melt: Melt, shear_rate: float) -> Iterator[Note]:
    """Where a melt that works at this shear rate is beyond what its constants describe."""
    working, reference = melt.working_temperature, melt.reference_temperature
    if working is not None and melt.melting_temperature is not None and working < melt.melting_temperature:
        text = tr(
            "The polymer is below its melting point: at {working} °C it is solid, and the real loads are far higher",
            working=working,
        )
        yield Note("warning", "melting_point", text)
    elif working is not None and reference is not None and abs(working - reference) > _TEMPERATURE_REACH:
        text = tr(
            "The melt is far from the temperature of its data: {working} against {reference} °C. Measure it nearer",
            working=working,
            reference=reference,
        )
        yield Note("warning", "melt_temperature", text)
    if (rates := melt.shear_rates) and not min(rates) / _RATE_REACH <= shear_rate <= max(rates) * _RATE_REACH:
        text = tr(
            "The melt is far from the shear rates of its data: {rate} against {least} to {most} 1/s. Measure it nearer",
            rate=shear_rate,
            least=min(rates),
            most=max(rates),
        )
        yield Note("warning", "melt_shear_rate", text)
