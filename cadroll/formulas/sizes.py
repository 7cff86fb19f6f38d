"""Checks whose value is a size that is given, or is measured on an outline."""

from cadroll.formulas.formula import Formula

LENGTH = Formula("l")
THICKNESS = Formula("t")
DIAMETER = Formula("d")
WIDTH = Formula("b")
CLEARANCE = Formula("s")
RADIUS = Formula("r")
ANGLE = Formula("α")
COUNT = Formula("n")
