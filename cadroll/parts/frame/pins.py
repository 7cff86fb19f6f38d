"""The pin that a tie needs at each end. It is a beam in double shear, across the slot between two lugs."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import frame as formulas
from cadroll.formulas.formula import Formula
from cadroll.i18n import mark

# Every figure here is our own rule.
PIN_STRESS, PIN_YIELD = 250.0, 600.0  # MPa, for hardened steel: allowed in bending at work, and its least yield
LEAST_PIN, MOST_PIN = 0.5, 1.25  # heights of the tie
LUG_WIDTH = 1.6  # widths of the tie, at the least; the pin is taken to bear on no more of it
EYE_FACTOR = 3.0  # an eye's peak over its net stress, for a first size; the 3D model corrects it
BEARING = 1.5  # in a bore, times the stress that the metal may have in compression


class PinNeed(NamedTuple):
    """The least diameter for one way of failing. `terms` are the formula's values, by design."""

    title: str
    diameter: Array
    formula: Formula
    terms: Mapping[str, Array]


def pin_needs(force: Array, width: Array, pin_stress: float, crushing: Array) -> Iterator[PinNeed]:
    """`width` is the tie's. The lugs together are thinner than its eye, so their bearing covers the eye's."""
    outside, lugs, pressure = LUG_WIDTH * width, (LUG_WIDTH - 1) * width, BEARING * crushing
    terms = {"F": force, "σall": np.full_like(force, pin_stress)}
    # M = F·B/8 for even pressure from the eye and from the lugs.
    bending = np.cbrt(4 * force * outside / (math.pi * pin_stress))
    yield PinNeed(mark("Pin needed in bending: {member}"), bending, formulas.PIN_BENDING, terms | {"B": outside})
    # The peak is 4/3 of the mean over two planes, against [σ]/√3.
    shear = np.sqrt(8 * force / (math.sqrt(3) * math.pi * pin_stress))
    yield PinNeed(mark("Pin needed in shear: {member}"), shear, formulas.PIN_SHEAR, terms)
    bearing, terms = force / (lugs * pressure), {"F": force, "t": lugs, "pall": pressure}
    yield PinNeed(mark("Pin needed in bearing: {member}"), bearing, formulas.PIN_BEARING, terms)
