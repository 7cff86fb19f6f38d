"""Where the stress at a place comes from: the working that leads up to its amplitude, its mean and its peak."""

from dataclasses import dataclass
from typing import NamedTuple

from cadroll.formulas.formula import Formula
from cadroll.formulas.strength import ALLOWANCE, AMPLITUDE, HOOP, MOHR_RATIO, PRINCIPAL
from cadroll.i18n import mark
from cadroll.results import Working

_NOTCH = {
    "Kt": ("", mark("theoretical stress concentration factor")),
    "Kts": ("", mark("theoretical stress concentration factor in torsion")),
    "Kf": ("", mark("fatigue notch factor")),
    "Kfs": ("", mark("fatigue notch factor in torsion")),
    "q": ("", mark("notch sensitivity")),
    "r": ("mm", mark("radius of the notch")),
    "kw": ALLOWANCE,
}
_BEAM = {"σa": AMPLITUDE, "τ": ("MPa", mark("steady shear stress")), **_NOTCH}
_STEADY = "MPa", mark("steady stress from heat, a chill or a fit, along the axis and round it")
_SCALE = "", mark("factor on the model's stress")

PLAIN = Formula("σa = M/W", "τ = T/(2·W)", **_BEAM)
ELASTIC = Formula("σa = Kt·M/W", "τ = Kts·T/(2·W)", **_BEAM)
EFFECTIVE = Formula("Kf = 1 + q·(Kt − 1)", "Kfs = 1 + q·(Kts − 1)", "σa = Kf·M/W", "τ = Kfs·T/(2·W)", **_BEAM)
THINNED_ELASTIC = Formula("σa = kw·Kt·M/W", "τ = kw·Kts·T/(2·W)", **_BEAM)
THINNED_EFFECTIVE = Formula(
    "Kf = 1 + q·(Kt − 1)", "Kfs = 1 + q·(Kts − 1)", "σa = kw·Kf·M/W", "τ = kw·Kfs·T/(2·W)", **_BEAM
)
MEAN_OF_SHEAR = Formula("σm = √3·τ")
MEAN_WITH_STEADY = Formula("σm = √(σ0² + 3·τ²)", σ0=_STEADY)
BRITTLE_MEAN = Formula("σm = max(σ0 + τ; 0) − χ·min(σ0 − τ; 0)", σ0=_STEADY, χ=MOHR_RATIO)
PEAK_OF_BENDING = Formula("σmax = √(σa² + 3·τ²)")
PEAK_WITH_STEADY = Formula("σmax = √(σa² + σa·|σ0| + σ0² + 3·τ²)", σ0=_STEADY)
BRITTLE_PEAK = Formula(
    "σ1 = σ0 + σa/2 + √(σa²/4 + τ²)",
    "σ3 = σ0 + σa/2 − √(σa²/4 + τ²)",
    "σmax = max(σ1; 0) − χ·min(σ3; 0)",
    **PRINCIPAL,
    σ0=_STEADY,
    χ=MOHR_RATIO,
)

EASED = Formula("k = (1 + q·(Kt − 1))/Kt", k=_SCALE, **_NOTCH)
EASED_WITH_ALLOWANCE = Formula("k = kw·(1 + q·(Kt − 1))/Kt", k=_SCALE, **_NOTCH)
ALLOWANCE_ALONE = Formula(k=ALLOWANCE)
READ_AMPLITUDE = Formula(
    "σa = k·σaFE", σaFE=("MPa", mark("amplitude of the equivalent stress in a turn, from the finite-element model"))
)
READ_MEAN = Formula(
    "σm = k·σmFE", σmFE=("MPa", mark("mean of the equivalent stress in a turn, from the finite-element model"))
)
MODEL_PEAK = "MPa", mark("highest equivalent stress, from the finite-element model")
READ_PEAK = Formula("σmax = k·σFE", σFE=MODEL_PEAK)
READ_WITH_STEADY = Formula(
    σ0=_STEADY,
    σm=("MPa", mark("mean equivalent stress: the finite-element model's times the factor, with the steady stress")),
    σmax=(
        "MPa",
        mark("highest equivalent stress: the finite-element model's times the factor, with the steady stress"),
    ),
)
PULSES = Formula("σa = k·σFE/2", "σm = σa", σFE=MODEL_PEAK)
AT_THE_BORE = Formula("σb = M·d/(W·D)", "τ = T·d/(2·W·D)", σb=("MPa", mark("bending stress at the bore")), **_BEAM)
# Bending reverses once in a turn and flattening twice, so at one angle they have opposite signs.
FLATTENED = Formula("σa = √(σb² + σb·σθ + σθ²)")
BRITTLE_FLATTENED = Formula("σa = max(σb; σθ + χ·σb)", χ=MOHR_RATIO)
IN_A_BORE = Formula(
    σb=AT_THE_BORE.symbols["σb"],
    τ=_BEAM["τ"],
    σθ=HOOP,
    σa=("MPa", mark("amplitude in a turn of the equivalent of the bending, hoop and shear stresses")),
    σm=("MPa", mark("mean in a turn of the equivalent of the bending, hoop and shear stresses")),
    σmax=("MPa", mark("peak in a turn of the equivalent of the bending, hoop and shear stresses")),
)


class Notching(NamedTuple):
    """A notch's theoretical factors, its sensitivity and its radius."""

    bending: float
    torsion: float
    sensitivity: float
    radius: float


@dataclass(frozen=True)
class FromBeam:
    """`section` gives M, T and W. The stress is multiplied by `allowance`, and has `steady` added."""

    section: Working
    notch: Notching | None = None
    allowance: float = 1.0
    steady: float = 0.0

    def _stresses(self, *, effective: bool) -> Working:
        if (notch := self.notch) is None:
            return self.section.then(PLAIN())
        values = {"Kt": notch.bending, "Kts": notch.torsion, "r": notch.radius}
        values |= {"q": notch.sensitivity} if effective else {}
        if self.allowance == 1:
            return self.section.then((EFFECTIVE if effective else ELASTIC)(**values))
        return self.section.then((THINNED_EFFECTIVE if effective else THINNED_ELASTIC)(**values, kw=self.allowance))

    def cycle(self, amplitude: float, mean: float, mohr_ratio: float | None) -> Working:
        if mohr_ratio is not None:
            steady = BRITTLE_MEAN(σ0=self.steady, χ=mohr_ratio)
        else:
            steady = MEAN_WITH_STEADY(σ0=self.steady) if self.steady else MEAN_OF_SHEAR()
        return self._stresses(effective=True).then(steady)

    def peak(self, peak: float, amplitude: float | None, mohr_ratio: float | None) -> Working:
        if mohr_ratio is not None:
            return self._stresses(effective=True).then(BRITTLE_PEAK(σ0=self.steady, χ=mohr_ratio))
        highest = PEAK_WITH_STEADY(σ0=self.steady) if self.steady else PEAK_OF_BENDING()
        return self._stresses(effective=False).then(highest)


@dataclass(frozen=True)
class FromModel:
    """The model's stress is eased at a `notch` and multiplied by `allowance`, and has `steady` added."""

    notch: Notching | None = None
    allowance: float = 1.0
    steady: float = 0.0

    def scale(self, *, effective: bool) -> tuple[float, Working]:
        """The factor k on the model's stress."""
        if not (effective and (notch := self.notch)):
            return self.allowance, ALLOWANCE_ALONE(k=self.allowance)
        values = {"Kt": notch.bending, "q": notch.sensitivity, "r": notch.radius}
        working = EASED(**values) if self.allowance == 1 else EASED_WITH_ALLOWANCE(**values, kw=self.allowance)
        return self.allowance * (1 + notch.sensitivity * (notch.bending - 1)) / notch.bending, working

    def cycle(self, amplitude: float, mean: float, mohr_ratio: float | None) -> Working:
        scale, working = self.scale(effective=True)
        steady = READ_WITH_STEADY(σ0=self.steady, σm=mean) if self.steady else READ_MEAN(σmFE=round(mean / scale, 6))
        return working.then(READ_AMPLITUDE(σaFE=amplitude / scale)).then(steady)

    def peak(self, peak: float, amplitude: float | None, mohr_ratio: float | None) -> Working:
        scale, working = self.scale(effective=mohr_ratio is not None)
        if amplitude is not None:
            working = working.then(READ_AMPLITUDE(σaFE=amplitude / scale))
        return working.then(READ_WITH_STEADY(σ0=self.steady, σmax=peak) if self.steady else READ_PEAK(σFE=peak / scale))


@dataclass(frozen=True)
class FromPulses(FromModel):
    """A load that rises from nothing."""

    def cycle(self, amplitude: float, mean: float, mohr_ratio: float | None) -> Working:
        scale, working = self.scale(effective=True)
        return working.then(PULSES(σFE=2 * amplitude / scale))


@dataclass(frozen=True)
class FromJournal:
    """The bore of a journal that its bearing flattens. `section` gives M, T and W, and the hoop stress."""

    section: Working

    def cycle(self, amplitude: float, mean: float, mohr_ratio: float | None) -> Working:
        stresses = self.section.then(AT_THE_BORE())
        if mohr_ratio is None:
            return stresses.then(FLATTENED()).then(MEAN_OF_SHEAR())
        return stresses.then(BRITTLE_FLATTENED(χ=mohr_ratio)).then(BRITTLE_MEAN(σ0=0.0))

    def peak(self, peak: float, amplitude: float | None, mohr_ratio: float | None) -> Working:
        stresses = self.section.then(AT_THE_BORE())
        if mohr_ratio is None:
            return stresses.then(FLATTENED()).then(PEAK_OF_BENDING())
        return stresses.then(IN_A_BORE(σmax=peak))


@dataclass(frozen=True)
class FromRing:
    """A barrel's bore under line loads. The worst angle of a turn is searched for, so it has no formula."""

    bending: float
    shear: float
    hoop: float

    def cycle(self, amplitude: float, mean: float, mohr_ratio: float | None) -> Working:
        return IN_A_BORE(σb=self.bending, τ=self.shear, σθ=self.hoop, σa=amplitude, σm=round(mean, 6))

    def peak(self, peak: float, amplitude: float | None, mohr_ratio: float | None) -> Working:
        swing = {} if amplitude is None else {"σa": amplitude}
        return IN_A_BORE(σb=self.bending, τ=self.shear, σθ=self.hoop, σmax=peak, **swing)


Origin = FromBeam | FromModel | FromJournal | FromRing
