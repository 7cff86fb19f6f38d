"""The lock agrees with pyproject.toml. If it does not, run: python .ci/lock.py"""

import runpy
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
LOCK = (ROOT / "requirements.lock").read_text("utf-8")
VERSIONS = runpy.run_path(str(ROOT / "start.py"))["VERSIONS"]
SYSTEMS = {
    "Windows": {"sys_platform": "win32", "os_name": "nt", "platform_machine": "AMD64"},
    "Darwin": {"sys_platform": "darwin", "os_name": "posix", "platform_machine": "arm64"},
    "Linux": {"sys_platform": "linux", "os_name": "posix", "platform_machine": "x86_64"},
}
PINS = [Requirement(line) for line in LOCK.splitlines() if not line.startswith("#")]


def required(*extras):
    lines = [*PROJECT["dependencies"], *(line for extra in extras for line in PROJECT["optional-dependencies"][extra])]
    return [requirement for requirement in map(Requirement, lines) if requirement.name != "cadroll"]


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_requirement_has_one_pin_that_satisfies_it(system):
    for version in VERSIONS:
        place = {"platform_system": system, "python_version": version, "python_full_version": f"{version}.0"}
        place |= SYSTEMS[system]
        pins = [pin for pin in PINS if not pin.marker or pin.marker.evaluate(place)]
        pinned = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
        assert len(pinned) == len(pins)
        for requirement in required("web", "dwg", "cluster", "test"):
            if not requirement.marker or requirement.marker.evaluate(place):
                pin = pinned.get(canonicalize_name(requirement.name))
                assert pin and pin in requirement.specifier, f"{requirement} has {pin}; run python .ci/lock.py"


def test_the_lock_holds_exact_versions_and_no_address():
    assert "://" not in LOCK
    assert {tuple(clause.operator for clause in pin.specifier) for pin in PINS} == {("==",)}


def test_start_takes_the_pythons_that_the_project_claims():
    assert {*SpecifierSet(PROJECT["requires-python"]).filter(f"3.{minor}" for minor in range(30))} == {*VERSIONS}
    assert f"Python {VERSIONS[0]}" in (ROOT / "workbench.cmd").read_text("utf-8")


def test_all_that_users_install_has_a_lowest_version_to_try():
    assert [str(each) for each in required("web", "dwg", "cluster") if ">=" not in str(each.specifier)] == []


def test_the_casadi_that_crashes_on_windows_is_shut_out():
    (casadi,) = (requirement for requirement in required() if requirement.name == "casadi")
    assert "3.8.0" not in casadi.specifier
