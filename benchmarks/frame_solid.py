"""The frame's 3D model beside CalculiX, on each template's optimum. Needs `ccx` and `gmsh` on PATH.

`deck` runs the deck that cadroll writes. `step` is independent of cadroll's mesh: gmsh meshes the delivered STEP file,
and the same patches load it. `time` does that ever finer at the hot spots of the frame as given, to set its time
against a check's at equal error. `time-optimum` does so for the optimum, which lies on its limits.
Usage: frame_solid.py [deck] [step] [time] [time-optimum] [TEMPLATE ...]
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
import tomllib
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

import cadroll
from cadroll.catalogue import no_progress
from cadroll.mechanics.tetrahedra.model import WAYS as MESHES
from cadroll.mechanics.tetrahedra.model import Finer, equivalent
from cadroll.output.files import files_of
from cadroll.parts.frame.proof import by_metal, worst_stress

TEMPLATES = ("mill-frame", "industrial-frame", "calender-frame", "granulating-mill", "industrial-mill")
WAYS = ("deck", "step", "time", "time-optimum")
# gmsh's elements: over the notch's radius at a hot spot, and over cadroll's largest elsewhere.
SIZES = (1.5, 1), (1.5, 0.5), (0.7, 0.5), (0.4, 0.5), (0.25, 0.5), (0.17, 0.5)
GOVERNING = 0.7  # the utilisation from which a hot spot counts in the error
GEOMETRY = """SetFactory("OpenCASCADE");
Merge "frame-{variant}.step";
Delete {{ Volume{{{other}}}; }}
Box(9) = {{-1e4, -1e4, 0, 2e4, 2e4, 1e4}};
BooleanIntersection(10) = {{Volume{{{own}}}; Delete;}}{{Volume{{9}}; Delete;}};
Physical Volume(1) = {{10}};
{fields}
Mesh.MeshSizeMax = {most}; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromCurvature = 8; Mesh.ElementOrder = 2;
"""
SIDES = [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]


def run(folder, *command):
    """Its CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, env=os.environ | {"OMP_NUM_THREADS": "1"}
    )
    if "*ERROR" in done.stdout or (done.returncode and command[0] == "ccx"):
        raise RuntimeError(done.stdout[-1000:])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def results(path):
    """Displacements and stresses by node."""
    text = path.read_text(encoding="ascii")

    def block(name, count):
        rows = [row for row in text.split(f" -4  {name}")[-1].split("\n -3")[0].splitlines() if row[:3] == " -1"]
        return np.array([[float(row[13 + 12 * k : 25 + 12 * k]) for k in range(count)] for row in rows])

    return block("DISP", 3), block("STRESS", 6)


def cards(text, name):
    """The rows of numbers under each card of that name."""
    blocks = [block.split("\n", 1)[1].split("*")[0] for block in text.split(name)[1:]]
    return [np.array([row.rstrip(", ").split(",") for row in block.strip().splitlines()], float) for block in blocks]


def shown(job, stress, bodies):
    found = np.zeros(len(stress))
    for index, body in enumerate(job.bodies):
        found[bodies == index] = equivalent(stress[bodies == index], 0.0 if body.mohr_ratio else None)
    return found


def off(theirs, ours):
    return f"{theirs:.4g} against {ours:.4g} ({ours / theirs - 1:+.1%})"


def by_deck(folder, solid):
    seconds, text = run(folder, "ccx", "frame-optimised"), (folder / "frame-optimised.inp").read_text(encoding="ascii")
    motion, stress = results(folder / "frame-optimised.frd")
    bodies = np.zeros(len(motion), int)
    for index, cells in enumerate(cards(text, "*ELEMENT")):
        bodies[cells[:, 1:].astype(int) - 1] = index
    peak = shown(solid.job, stress, bodies).max()
    print(f"  deck, {len(motion)} nodes, {seconds:.0f} s: peak {off(peak, solid.peak_mpa)}")
    print(f"    displacement {off(np.linalg.norm(motion, axis=1).max(), solid.largest_displacement_mm)}", flush=True)


def hot_places(solid, zones, share):
    job, answer = solid.job, solid.answer
    stress = worst_stress(job, answer)
    for zone in zones:
        place, own = solid.places[zone], answer.zones == zone
        for point in answer.points[own & (stress > 0.8 * stress[own].max())]:
            yield Finer(place.zone.body, tuple(point.tolist()), share * min(place.radius, job.size / 2))


def size_fields(places):
    lines, sizes = [], sorted({place.size for place in places})
    for number, place in enumerate(places, 100001):
        lines.append("Point({}) = {{{}, {}, {}}};".format(number, *place.point))
    for field, size in enumerate(sizes, 1):
        own = ", ".join(str(number) for number, place in enumerate(places, 100001) if place.size == size)
        lines.append(f"Field[{field}] = Distance; Field[{field}].PointsList = {{{own}}};")
        lines.append(f'Field[{100 + field}] = MathEval; Field[{100 + field}].F = "{size} + 0.5*F{field}";')
    least = f"Field[100] = Min; Field[100].FieldsList = {{101:{100 + len(sizes)}}}; Background Field = 100;"
    return "\n".join([*lines, least]) if places else ""


def gmsh_mesh(folder, variant, body, places, most):
    """Nodes, ten-node elements, and the time."""
    fields = size_fields([place for place in places if place.body == body])
    sizes = {"variant": variant, "fields": fields, "most": most}
    (folder / "half.geo").write_text(GEOMETRY.format(own=body + 1, other=2 - body, **sizes), encoding="ascii")
    seconds = run(folder, "gmsh", "-3", "half.geo", "-format", "inp", "-o", "half.inp")
    text = (folder / "half.inp").read_text(encoding="ascii")
    nodes, cells = cards(text, "*NODE")[0], np.vstack(cards(text.replace(", \n", ", "), "*ELEMENT"))[:, 1:]
    used, cells = np.unique(cells, return_inverse=True)
    return nodes[np.searchsorted(nodes[:, 0], used), 1:], cells.reshape(-1, 10), seconds


def traction(patch, places):
    """As `Patch` describes it."""
    offset, way = places - (*patch.centre, 0), np.eye(3)[patch.axis ^ (patch.kind == "shear")]
    along, across, z = offset[..., patch.axis], offset[..., 1 - patch.axis], offset[..., 2]
    if patch.kind == "pin":
        return (along * (along * patch.depth > 0))[..., None] * offset * (1, 1, 0) if patch.depth else way + 0 * offset
    shares = {"thread": [2 * along / (patch.depth or 1) - 1], "ring": [np.hypot(across, z) / patch.size]}
    shares = shares.get(patch.kind, [across / patch.size, z / (patch.depth or np.inf)])
    weight = np.prod([np.maximum(1 - share**4, 0) for share in shares], 0)
    return (weight * (across if patch.kind == "moment" else 1))[..., None] * way


def patch_forces(patch, nodes, faces):
    offset = nodes - (*patch.centre, 0)
    bore = np.linalg.norm(np.delete(offset, 2 if patch.kind == "pin" else patch.axis, 1), axis=1) - patch.size
    faces = faces[(np.abs(bore if patch.kind in ("pin", "thread") else offset[:, patch.axis]) < 1e-3)[faces].all(1)]
    steps, weights = np.polynomial.legendre.leggauss(8)
    a, b = np.array(list(product((steps + 1) / 2, repeat=2))).T
    at, weights = np.column_stack((a, (1 - a) * b, (1 - a) * (1 - b))), np.outer(weights, weights).ravel() * (1 - a)

    def shapes(at):
        return np.hstack([at * (2 * at - 1), 4 * at * np.roll(at, -1, 1)])

    tangents = [(shapes(at + step) - shapes(at - step)) @ nodes[faces] for step in ([-1, 1, 0], [-1, 0, 1])]
    areas = np.linalg.norm(np.cross(*tangents), axis=-1, keepdims=True) * weights[:, None]
    found = np.zeros_like(nodes)
    np.add.at(found, faces, shapes(at).T @ (traction(patch, shapes(at) @ nodes[faces]) * areas))
    total = np.cross(offset, found)[:, 2] if patch.kind == "moment" else found[:, patch.axis ^ (patch.kind == "shear")]
    return found / total.sum()


def calculix(folder, variant, solid, places, most, cases):
    """The surface's nodes; their stress and the openings, for each case; and the time."""
    from cadroll.mechanics.tetrahedra import deck

    job = solid.job
    meshes = [gmsh_mesh(folder, variant, body, places, most * job.size) for body in range(len(job.bodies))]
    nodes, counts = np.vstack([mesh[0] for mesh in meshes]), [len(mesh[0]) for mesh in meshes]
    cells = [mesh[1] + start for mesh, start in zip(meshes, np.cumsum([0, *counts]), strict=False)]
    faces = []
    for own in cells:
        sides = own[:, SIDES].reshape(-1, 6)
        _, first, times = np.unique(np.sort(sides[:, :3]), axis=0, return_index=True, return_counts=True)
        faces.append(sides[first[times == 1]])

    def row(forces):
        return sum(force * patch_forces(patch, nodes, faces[patch.body]) for patch, force in forces).ravel()

    for own in cells:
        deck.straighten(nodes, own)
    seconds, skin, found = sum(mesh[2] for mesh in meshes), np.unique(np.vstack(faces)), {}
    for name in cases:
        load, links = solid.loading(name)
        text = deck.text_of(job.bodies, nodes, cells, np.array([row(link.forces) for link in links]), row(load) / 2)
        (folder / "step.inp").write_text(text, encoding="ascii")
        seconds += run(folder, "ccx", "step")
        motion, stress = results(folder / "step.frd")
        found[name] = stress[skin], {way: row(forces) @ motion.ravel() for way, forces in job.gauges.items()}
    return nodes[skin], np.repeat(range(len(counts)), counts)[skin], found, seconds


def by_step(folder, solid):
    places = list(hot_places(solid, [solid.leading[0].zone], 0.25))
    _, bodies, found, seconds = calculix(folder, "optimised", solid, places, 0.5, [solid.case])
    stress, openings = found[solid.case]
    print(f"  STEP file, {seconds:.0f} s: peak {off(shown(solid.job, stress, bodies).max(), solid.peak_mpa)}")
    for way, ours in solid.answer.cases[solid.case].gauges.items():
        print(f"    {way} opening: {off(openings[way], ours)}", flush=True)


def at_equal_error(folder, variant, solid):
    """The error is the largest among the governing hot spots, from a mesh that is far finer at all of them.

    A check by CalculiX is its coarsest mesh, which would find the hot spots, and the first that is as close as cadroll.
    It is told which contacts are shut.
    """
    from cadroll.mechanics.tetrahedra import solver

    job, answer = solid.job, solid.answer
    most = max(site.utilisation for site in solid.sites)
    zones = sorted({site.zone for site in solid.sites if site.utilisation >= GOVERNING * most})

    def peaks(own):
        stress = worst_stress(job, own)
        return np.array([stress[own.zones == zone].max() for zone in zones])

    start = time.process_time()
    for attempt in range(answer.attempt + 1):
        solver.solve(job if attempt else replace(job, finer=()), attempt)
    own_time, solver.MOST_ELEMENTS = time.process_time() - start, 60_000
    exact = peaks(solver.solve(replace(job, finer=list(hot_places(solid, zones, 0.2))), len(MESHES) - 1))

    def error_of(name, found, seconds):
        error = np.abs(found / exact - 1).max()
        print(f"    {name}: {seconds:.1f} s, error {error:.1%}", flush=True)
        return error

    print(f"  {variant}: {', '.join(solid.places[zone].spot for zone in zones)}")
    ours, times = error_of(f"cadroll, {answer.attempt + 1} meshes", peaks(answer), own_time), []
    for share, largest in SIZES:
        places = list(hot_places(solid, zones, share))
        nodes, bodies, found, seconds = calculix(folder, variant, solid, places, largest, job.cases)
        nearest = np.zeros(len(nodes), int)
        for body in range(len(job.bodies)):
            own = np.flatnonzero(answer.bodies == body)
            nearest[bodies == body] = own[KDTree(answer.points[own]).query(nodes[bodies == body])[1]]
        theirs = replace(answer, bodies=bodies, clear=answer.clear[nearest])
        stress = np.max([by_metal(job, theirs, own) for own, _ in found.values()], 0)
        times.append(seconds)
        their_peaks = [stress[answer.zones[nearest] == zone].max() for zone in zones]
        if error_of(f"CalculiX, {share} radii", np.array(their_peaks), seconds) <= ours:
            break
    whole = (times[0] + times[-1] if len(times) > 1 else times[0]) / own_time
    print(f"    {whole:.1f} times as fast as that check, and {times[-1] / own_time:.1f} as its last mesh", flush=True)


def as_given(folder, data):
    result, files = files_of(cadroll.check(data), frozenset({"step"}), no_progress)
    (folder / "frame-original.step").write_bytes(files["frame-original.step"])
    at_equal_error(folder, "original", result.parts["frame"].original.solid_fe)


def optimised(folder, data, ways):
    result = cadroll.design(data, folder, formats="step,inp" if "deck" in ways else "step").result
    solid, (before, after) = result.parts["frame"].final.solid_fe, result.parts["frame"].masses
    print(f"  {solid.peak_spot}, feet {solid.feet}, mesh error {solid.mesh_error:.1%}")
    print(f"  {before:.1f} to {after:.1f} kg. {result['verdict']}", flush=True)
    if "deck" in ways:
        by_deck(folder, solid)
    if "step" in ways:
        by_step(folder, solid)
    if "time-optimum" in ways:
        at_equal_error(folder, "optimised", solid)


def main(words):
    ways = {word for word in words if word in WAYS} or set(WAYS)
    for name in [word for word in words if word not in WAYS] or TEMPLATES:
        print(name, flush=True)
        data = tomllib.loads(cadroll.template(name))
        with tempfile.TemporaryDirectory() as given, tempfile.TemporaryDirectory() as best:
            if "time" in ways:
                as_given(Path(given), data)
            if ways - {"time"}:
                optimised(Path(best), data, ways)


if __name__ == "__main__":
    main(sys.argv[1:])
