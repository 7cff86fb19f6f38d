"""Sixty-three briefs, from 80 × 200 to 710 × 2500: each is derived, checked in full, and built as solids and sheets.

Usage: briefs.py [optimise] [NUMBER ...]. A brief takes about half a minute, and several with `optimise`.
"""

import sys
import time
from collections import Counter

import cadroll
from cadroll.catalogue import no_progress
from cadroll.output.files import files_of

MILLS = (80, 200), (160, 320), (250, 620), (315, 630), (400, 1000), (450, 1200), (560, 1530), (660, 2130), (710, 2500)
CALENDERS = (
    (80, 200),
    (160, 320),
    (230, 630),
    (360, 800),
    (400, 1000),
    (500, 1250),
    (610, 1710),
    (710, 1800),
    (710, 2500),
)
PLASTICS, RUBBERS = ("hdpe", "pp", "pvc"), ("natural-rubber", "sbr", "epdm")


def brief(melt, kind, barrel, **more):
    return {"melt": melt, "machine": {"kind": kind, "barrel": {"diameter": barrel[0], "length": barrel[1]}, **more}}


def briefs():
    for index, (mill, calender) in enumerate(zip(MILLS, CALENDERS, strict=True)):
        plastic, rubber = ([melts[(index + step) % 3] for step in range(3)] for melts in (PLASTICS, RUBBERS))
        yield brief("natural-rubber", "mill", mill)
        yield brief(RUBBERS[1 + index % 2], "mill", mill)
        yield brief(plastic[0], "mill", mill)
        yield brief(plastic[1], "mill", mill, head="side")
        yield brief(plastic[2], "mill", mill, head="bottom")
        yield brief(plastic[2], "calender", calender)
        yield brief(rubber[0], "calender", calender)


def outcome(data, optimise):
    try:
        result = (cadroll.optimise if optimise else cadroll.check)(data)
        result, _ = files_of(result, frozenset({"step", "dxf"}), no_progress)
    except cadroll.InputError as error:
        return "refused", str(error)
    masses = "; ".join(
        f"{name} {' to '.join(f'{mass:.0f}' for mass in part.masses if mass)} kg"
        if optimise
        else f"{name} {part.original.mass_kg:.0f} kg"
        for name, part in result.parts.items()
        if name in ("roll", "frame")
    )
    figures = f"{result['machine.motor_rating_w'] / 1e3:g} kW; {masses}. {result['verdict']}"
    if result.notes:
        return "layout fault", f"{figures} {'; '.join(note.text for note in result.notes)}"
    return "passes" if result.passed else "fails", figures


def main(words):
    every, tally = list(briefs()), Counter()
    for number in [int(word) for word in words if word.isdigit()] or range(len(every)):
        start, machine = time.monotonic(), every[number]["machine"]
        what, text = outcome(every[number], "optimise" in words)
        tally[what] += 1
        title = "{melt} {kind} {diameter} × {length} {head}".format_map(
            {"head": ""} | every[number] | machine | machine["barrel"]
        )
        print(f"{number} {title.strip()}, {time.monotonic() - start:.0f} s: {what}. {text}", flush=True)
    print(dict(tally))


if __name__ == "__main__":
    main(sys.argv[1:])
