"""One design of each kind, solved once. No frame has a 3D model, and only the rolls alone have a solid one."""

import tomllib
from functools import cache

import cadroll
from cadroll.i18n import speaking
from cadroll.report.compose import compose
from cadroll.solve import solve

# test_templates.py reads the working of every template, once it is designed in full.
NAMES = ("mill-roll", "mill-roll-published", "custom-frame", "granulating-mill", "four-high-stack", "covered-roll")


def data_of(name):
    data = tomllib.loads(cadroll.template(name))
    return data | {"frame": data["frame"] | {"solid_model": False}} if "frame" in data else data


@cache
def result_of(name):
    return solve(cadroll.load(data_of(name)), optimise=name == "mill-roll-published", quick=name == "granulating-mill")


def note_for(result, language=None):
    with speaking(language or result.design.language):
        return compose(result, {})


@cache
def note_of(name):
    return note_for(result_of(name))
