"""Rolls that share one `[roll]` table but for some of its numbers: their sizes, their loads and their bounds."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from cadroll.arrays import Array, Mask
from cadroll.inputs.bounds import Share
from cadroll.inputs.table import Table
from cadroll.mechanics import tube
from cadroll.mechanics.beam import Planes
from cadroll.parts.roll.arrays.influences import Allowables, Influences, Sections, Spans, influences_of, running
from cadroll.parts.roll.arrays.keyways import EndKeyway, end_keyway
from cadroll.parts.roll.arrays.rounded import choices_between
from cadroll.parts.roll.arrays.search import SMALLEST_BORE
from cadroll.parts.roll.beam_checks import KEYWAY_FLOOR
from cadroll.parts.roll.bounds import USUAL_BORES
from cadroll.parts.roll.keyways import bore_under_keyway
from cadroll.parts.roll.loads import CLASSICAL_PUSH
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.shaft import EDGE_ROOM, LEAST_SPAN, MOST_END_WALL, SHORTEST_SHARE, THINNEST_SHARE, THINNEST_WALL
from cadroll.parts.strength import static_strength
from cadroll.sizing.variables import outside

# What the arrays take account of. A roll that sets any other key is left to the single-roll code.
_ROLL_KEYS = {
    "material", "barrel", "journal", "tail", "segments", "bearings", "end_wall", "shoulder_fillet", "cavity_fillet",
    "finish", "load", "limits", "optimise",
}  # fmt: skip
_SECTION_KEYS = {"name", "diameter", "length", "bore"}
_LOAD_KEYS = {
    "separating_force", "torque", "drive_gear", "friction_gears", "torque_passed_on", "pinion_angle", "forces",
    "line_loads", "self_weight", "speed",
}  # fmt: skip
_LIMIT_KEYS = {"stress", "deflection", "slope", "min_wall"}
_MOST_BOUNDED = 30  # each takes a bit of the integer that sorts rolls by their warnings
# Numbers that a classical result does not depend on.
_IDLE = {"load.speed", "load.pinion_angle", "material.allowable_stress", "material.endurance_limit"}


def covers(roll: Roll) -> bool:
    tables: list[tuple[Table, set[str]]] = [
        (roll, _ROLL_KEYS),
        (roll.load, _LOAD_KEYS),
        (roll.limits, _LIMIT_KEYS),
        (roll.optimise, {"sizes", *roll.optimise.bores}),
        *((piece.section, _SECTION_KEYS) for piece in roll.pieces),
    ]
    rising = any(isinstance(part, tuple) for line in roll.load.line_loads for part in (line.horizontal, line.vertical))
    few = len(roll.optimise.bores) <= _MOST_BOUNDED
    return few and not rising and all(table.model_fields_set <= keys for table, keys in tables)


class RollArrays:
    """`varied` has, by dotted key within the table, the numbers that differ from those of `template`.

    The first axis of `diameters`, `lengths`, `starts` and `ends` runs over the pieces; that of `bores` over `names`.
    """

    def __init__(self, template: Roll, varied: Mapping[str, Array], count: int) -> None:
        self.template, self.count, self._varied, self._read = template, count, varied, set(_IDLE)
        pieces = template.pieces
        self.names = list(dict.fromkeys(piece.name for piece in pieces))
        self.owner = np.array([self.names.index(piece.name) for piece in pieces])
        self.first = np.unique(self.owner, return_index=True)[1]
        self.is_barrel = np.array([piece.name == "barrel" for piece in pieces])
        self.diameters, self.lengths, self._piece_bores = (
            np.array([self.number(f"{piece.key}.{size}") for piece in pieces])
            for size in ("diameter", "length", "bore")
        )
        self.bores = self._piece_bores[self.first]
        edges = running(self.lengths).round(9)
        self.starts, self.ends, self.length = edges[:-1], edges[1:], edges[-1]

    def given(self, key: str) -> Array | None:
        self._read.add(key)
        if key in self._varied:
            return self._varied[key]
        value: object = self.template
        for step in key.split("."):
            if isinstance(value, tuple):
                value = value[int(step)]
            elif value is not None:
                value = getattr(value, {"from": "start", "to": "end"}.get(step, step))
        return None if value is None else np.full(self.count, value, float)

    def number(self, key: str) -> Array:
        value = self.given(key)
        return np.zeros(self.count) if value is None else value

    @property
    def all_read(self) -> bool:
        """Whether, once all is calculated, every varied number has been taken into account."""
        return self._varied.keys() <= self._read

    @cached_property
    def supports(self) -> tuple[Array, Array]:
        if self.template.bearings:
            one, other = self.number("bearings.0"), self.number("bearings.1")
            return np.minimum(one, other), np.maximum(one, other)
        journals = [index for index, owner in enumerate(self.owner) if self.names[owner] == "journal"]
        first, last = (journals[0], journals[-1]) if len(journals) > 1 else (0, -1)
        return self.starts[first], self.ends[last]

    @cached_property
    def keyways(self) -> list[EndKeyway]:
        """One at each end, called for where a gear or a coupling passes torque."""
        load, last = self.template.load, len(self.owner) - 1
        left = (self.number("load.torque_passed_on") != 0) | bool(load.friction_gears)
        right = (self.number("load.torque") != 0) | bool(load.drive_gear)
        ends = {0: left, last: right} if last else {0: left | right}
        return [
            end_keyway(piece, driven, self.diameters[piece], self.lengths[piece], self.starts[piece], piece == last)
            for piece, driven in ends.items()
            if not self.is_barrel[piece]
        ]

    @cached_property
    def _widest(self) -> Array:
        diameters = self.diameters[self.first]
        return np.asarray(diameters - 2 * np.maximum(THINNEST_WALL, THINNEST_SHARE * diameters))

    @cached_property
    def _given_bounds(self) -> dict[int, tuple[Array, Array]]:
        bounds, barrel = {}, self.diameters[self.is_barrel.argmax()]
        for name, pair in self.template.optimise.bores.items():
            keys = [f"optimise.{name}.{end}" for end in (0, 1)]
            self._read.update(keys)
            index = self.names.index(name)
            ends = (
                end.size(self.bores[index], barrel) if isinstance(end, Share) else np.full(self.count, end)
                for end in pair
            )
            least, most = (self._varied.get(key, end) for key, end in zip(keys, ends, strict=True))
            bounds[index] = least, most
        return bounds

    @property
    def outside_bounds(self) -> list[Mask]:
        """For each bore that has bounds, the rolls that `outside_notes` warns of."""
        return [outside(self.bores[index], *ends) for index, ends in self._given_bounds.items()]

    def bounds(self) -> tuple[Array, Array]:
        """The least and the most of each bore, as `bore_variables` has them."""
        least, most, diameters = self.bores.copy(), self.bores.copy(), self.diameters[self.first]
        for index, (low, high) in self._given_bounds.items():
            least[index], most[index] = low, np.maximum(low, np.minimum(high, self._widest[index]))
        if self._given_bounds:
            return least, most
        usual_least, usual_most = USUAL_BORES
        clear = np.minimum(usual_most * diameters, self._widest)
        for keyway in self.keyways:
            own = self.owner[keyway.piece]
            under = np.where(keyway.fits, bore_under_keyway(diameters[own], keyway.depth, KEYWAY_FLOOR), np.inf)
            clear[own] = np.minimum(clear[own], under)
        return np.minimum(least, np.ceil(usual_least * diameters)), np.maximum(most, np.floor(clear))

    def _in_planes(self, key: str) -> Planes:
        return self.number(f"{key}.horizontal") + 1j * self.number(f"{key}.vertical")

    @cached_property
    def _point_forces(self) -> list[tuple[Array, Planes]]:
        keys = (f"load.forces.{index}" for index in range(len(self.template.load.forces)))
        return [(self.number(f"{key}.at"), self._in_planes(key)) for key in keys]

    @cached_property
    def _line_loads(self) -> list[tuple[Array, Array, Planes]]:
        keys = (f"load.line_loads.{index}" for index in range(len(self.template.load.line_loads)))
        return [(self.number(f"{key}.from"), self.number(f"{key}.to"), self._in_planes(key)) for key in keys]

    def _within_strength(self) -> Mask:
        """Whether the stress limit keeps every section below the material's strength, whatever its size."""
        material, limit = self.template.material, self.allowables.stress
        strengths = [static_strength(material, size) for size in (0, *(row.up_to for row in material.by_size))]
        weakest = min(filter(None, strengths), default=None)
        # A row with strengths or allowables of its own has checks and warnings of its own.
        own = any(re.match(r"material\.(?!modulus|density|poisson)", key) for key in self._varied)
        if own or (weakest and limit is None):
            return np.zeros(self.count, bool)
        return np.ones(self.count, bool) if limit is None or weakest is None else limit <= weakest

    def _usual_shape(self) -> Iterator[Mask]:
        diameters, names = self.diameters, [piece.name for piece in self.template.pieces]
        judged = self.is_barrel | (not self.template.segments)
        yield self.lengths[judged] >= SHORTEST_SHARE * diameters[judged]
        if self.is_barrel.any():
            yield diameters[np.isin(names, ("journal", "tail"))] <= diameters[self.is_barrel].max(0)
        if self.template.load.drive_gear:
            yield self.number("load.drive_gear") > diameters[-1]
        if self.template.load.friction_gears:
            yield self.number("load.friction_gears.0") > diameters[0]

    def sound(self) -> Mask:
        """The rolls that surely have no `Roll.problems` or `Roll.doubts`, given that each number is in its own range.

        One that needs a check beyond the four of the arrays is left out too.
        """
        diameters, bores, length = self.diameters, self._piece_bores, self.length
        left, right = self.supports
        places = [left, right, *(at for at, _ in self._point_forces)]
        places += [place for start, end, _ in self._line_loads for place in (start, end)]
        rules = [
            (diameters == diameters[self.first][self.owner]) & (bores == self.bores[self.owner]),
            (self.bores <= self._widest) & ((self.bores == 0) | (self.bores >= SMALLEST_BORE)),
            right - left > LEAST_SPAN * length,
            *((place >= 0) & (place <= length) for place in places),
            *(end > start for start, end, _ in self._line_loads),
            self.number("load.torque_passed_on") <= self.number("load.torque"),
            (self.starts[self.is_barrel] >= left) & (self.ends[self.is_barrel] <= right),
            self._within_strength(),
            *self._usual_shape(),
            self.number("end_wall") <= MOST_END_WALL * self.lengths[self.is_barrel],
        ]
        if not self.is_barrel.any():
            keys = ("load.separating_force", "end_wall", "shoulder_fillet", "cavity_fillet")
            rules += [self.number(key) == 0 for key in keys]
        for barrel in np.flatnonzero(self.is_barrel).tolist():
            for small in {max(barrel - 1, 0), min(barrel + 1, len(diameters) - 1)}:
                step = (diameters[barrel] - diameters[small]) / 2
                room = np.minimum(step, EDGE_ROOM * self.lengths[small])
                rules.append((step <= 0) | (self.number("shoulder_fillet") <= room))
        for index, (least, most) in self._given_bounds.items():
            rules.append((least <= most) & (least <= self._widest[index]))
            if (series := self.template.optimise.sizes) != "continuous":
                _, choices = choices_between(least, most, series)
                rules.append((least == most) | np.isnan(choices.fixed))
        return np.asarray(np.vstack(rules).all(0))

    @cached_property
    def spans(self) -> Spans:
        """The beams, under the loads of `loads_of` in the classical method."""
        load, torque = self.template.load, self.number("load.torque")
        passed_on, forces = self.number("load.torque_passed_on"), self._point_forces
        on_edges = np.zeros((len(self.owner) + 1, self.count), complex)
        if load.friction_gears:
            own = self.number("load.friction_gears.0")
            tangential = 2 * torque / (own + self.number("load.friction_gears.1"))
            passed_on, on_edges[0] = tangential * own / 2, tangential * CLASSICAL_PUSH
        if load.drive_gear:
            on_edges[-1] = 2 * torque / self.number("load.drive_gear") * CLASSICAL_PUSH
        left, right = self.supports
        unloaded = [(left + right) / 2, *([left, right] if self.template.bearings else [])]
        unloaded += [place for start, end, _ in self._line_loads for place in (start, end)]
        places = np.array([*self.starts, self.length, *(at for at, _ in forces), *unloaded])
        pushes = np.array([*on_edges, *(force for _, force in forces), *[0 * on_edges[0]] * len(unloaded)])
        order = places.argsort(0, kind="stable")
        stations = np.take_along_axis(places, order, 0)

        middles, real = (stations[1:] + stations[:-1]) / 2, stations[1:] > stations[:-1]
        inside = (self.starts[:, None] <= middles) & (middles < self.ends[:, None]) & real
        owns = np.array([inside[self.owner == index].any(0) for index in range(len(self.names))])
        line_loads, torques = np.zeros(middles.shape, complex), torque + 0 * stations
        for start, end, line_load in self._line_loads:
            line_loads += ((start < middles) & (middles < end)) * line_load
        if self.is_barrel.any():
            on_barrel = owns[self.names.index("barrel")]
            behind = running(on_barrel * (stations[1:] - stations[:-1]))
            line_loads += on_barrel * (self.number("load.separating_force") / behind[-1])
            torques = passed_on + (torque - passed_on) * behind / behind[-1]
        return Spans(stations, left, right, owns, np.take_along_axis(pushes, order, 0), line_loads, torques)

    @cached_property
    def allowables(self) -> Allowables:
        limits = {key: self.given(f"limits.{key}") for key in _LIMIT_KEYS}
        if limits["stress"] is None:
            limits["stress"] = self.given("material.allowable_stress")
        wall = limits["min_wall"]
        return Allowables(**limits, widest=None if wall is None else self.diameters[self.first] - 2 * wall)

    @cached_property
    def influences(self) -> Influences:
        diameters = self.diameters[self.first]
        density = self.number("material.density") if self.template.load.self_weight else None
        areas, inertias = tube.area(diameters, 0 * diameters), tube.inertia(diameters, 0 * diameters)
        sections = Sections(diameters, areas, inertias, self.number("material.modulus"), density)
        return influences_of(self.spans, sections, self.allowables)
