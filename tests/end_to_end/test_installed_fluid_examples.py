"""Installs ghostwave in a scratch folder, and builds and runs docs/examples against it with find_package."""

import io
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from harness import ENVIRONMENT, PROGRAM, SOURCE, Run, case_xml


def tube(materials, left, right, end):
    """Two states that meet in the middle of a metre."""
    return {"grid": {"lower": [0], "upper": [1], "cells": [400]}, "time": {"end": end},
            "materials": materials,
            "regions": {"right": right, "left": {**left, "shape": "box", "lower": [0], "upper": [0.5]}}}


class InstalledExamples(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="ghostwave_")))
        cls.call("cmake", "--install", PROGRAM.parent, "--prefix", "staged")
        (cls.folder / "staged").rename(cls.folder / "prefix")  # An installation can be moved.
        shutil.copytree(SOURCE / "docs" / "examples", cls.folder / "examples")
        # One more program has a model that declares no conserved variables.
        source = (cls.folder / "examples" / "new_participant.cpp").read_text()
        undeclared = re.sub(r",\s+\.conserved = .*};", "};", source)
        (cls.folder / "examples" / "undeclared.cpp").write_text(undeclared)
        with (cls.folder / "examples" / "CMakeLists.txt").open("a") as project:
            project.write("add_executable(undeclared undeclared.cpp)\n"
                          "target_link_libraries(undeclared PRIVATE ghostwave::orchestrator)\n")
        flags = "-O1 -fsanitize=address,undefined" if os.environ.get("GHOSTWAVE_SANITIZE") == "1" else "-O1"
        cls.call("cmake", "-S", "examples", "-B", "build", f"-DCMAKE_PREFIX_PATH={cls.folder / 'prefix'}",
                 f"-DCMAKE_CXX_FLAGS={flags}")
        cls.call("cmake", "--build", "build", "--parallel", "2")

    @classmethod
    def call(cls, *words):
        done = subprocess.run(list(map(str, words)), cwd=cls.folder, env={**ENVIRONMENT, "PYTHONPATH": ""},
                              capture_output=True, encoding="utf-8")
        if done.returncode != 0:
            raise AssertionError(f"{words} exited {done.returncode}:\n{done.stdout}{done.stderr}")
        return done.stdout

    def final_state(self, program, case):
        output = Path(tempfile.mkdtemp(dir=self.folder))
        (self.folder / "case.xml").write_text(case_xml(case))
        self.call(program, "run", "case.xml", "--quiet", "--output", output)
        return np.genfromtxt(output / "lines" / "domain.csv", delimiter=",", names=True)

    def test_the_installed_program_runs_and_plots_a_shipped_case(self):
        self.assertIn("sod", self.call("prefix/bin/ghostwave", "examples"))
        self.call("prefix/bin/ghostwave", "examples", "sod")
        self.call("prefix/bin/ghostwave", "run", "sod.xml", "--quiet", "--output", "sod")
        self.call("prefix/bin/ghostwave", "plot", "sod")
        self.assertEqual(Run(self.folder / "sod").summary["status"], "finished")
        self.assertIn("<img", (self.folder / "sod" / "report.html").read_text())

    def test_every_released_header_is_installed_and_still_public(self):
        for name in (Path(__file__).parent / "released_headers.txt").read_text().split():
            if name.startswith("solid_module") and os.environ.get("GHOSTWAVE_SOLID") == "0":
                continue
            text = (self.folder / "prefix" / "include" / "ghostwave" / name).read_text()
            self.assertFalse(text.startswith("// Internal."), name)

    def test_a_case_runs_from_cpp(self):
        printed = self.call("build/run_case", SOURCE / "config" / "cases" / "sod.xml", "time.end=0.1").split()
        self.assertEqual(printed[:2], ["time", "0.1"])
        self.assertAlmostEqual(float(printed[3]), (1 + 0.125) / 2, places=12)

    def test_the_fluid_module_alone_finds_sods_star_state(self):
        state = np.genfromtxt(io.StringIO(self.call("build/single_module")), delimiter=",", names=True)
        star = state[(state["x"] > 0.55) & (state["x"] < 0.8)]
        np.testing.assert_allclose(star["pressure"], 0.30313, rtol=0.01)
        np.testing.assert_allclose(star["velocity_x"], 0.92745, rtol=0.01)

    def test_the_new_equation_of_state_is_a_stiffened_gas_in_its_limit(self):
        def shocked(eos):
            water = {"material": "water", "density": 1000}
            return self.final_state("build/new_equation_of_state", tube(
                {"water": {"model": "euler", "eos": eos}},
                {**water, "pressure": "1 GPa"}, {**water, "pressure": "1 bar"}, end=1e-4))["pressure"]

        murnaghan = shocked({"type": "murnaghan", "density": 1000, "K": "2.1 GPa", "n": 7, "gruneisen": 6})
        stiffened = shocked({"type": "stiffened_gas", "gamma": 7, "p_inf": "0.3 GPa"})
        self.assertLess(np.abs(murnaghan - stiffened).mean(), 1e-3 * 1e9)

    def test_the_new_boundary_holds_darcys_law(self):
        # Air at 1 m/s meets a plate whose resistance is three times its impedance.
        impedance = (1.4 * 1e5 * 1.2) ** 0.5
        air = {"material": "air", "density": 1.2, "pressure": 1e5, "velocity": [1]}
        plate = {"face": "x_upper", "type": "porous", "resistance": 3 * impedance, "back_pressure": 1e5}
        state = self.final_state("build/new_boundary", {
            **tube({"air": {"library": "air"}}, air, air, end=2e-3), "boundaries": {"plate": plate}})
        np.testing.assert_allclose(state["velocity_x"][-100:], 0.25, rtol=0.01)

    def test_the_new_participant_couples_to_an_ideal_gas(self):
        # Both gases stop, behind shocks that raise the pressure from 1 to 4.
        materials = {"new": {"model": "isothermal", "sound_speed": 1},
                     "air": {"model": "euler", "eos": {"type": "ideal_gas", "gamma": 1.4}}}
        left = {"material": "new", "density": 1, "velocity": [1.5]}
        right = {"material": "air", "density": 1, "pressure": 1, "velocity": [-3 / 5 ** 0.5]}
        for program, conserves in [("new_participant", True), ("undeclared", False)]:
            state = self.final_state(f"build/{program}", tube(materials, left, right, end=0.4))
            star = state[np.abs(state["x"] - 0.5) < 0.15]
            np.testing.assert_allclose(star["pressure"], 4, rtol=0.01)
            np.testing.assert_allclose(star["velocity_x"], 0, atol=0.015)
            done = subprocess.run([f"build/{program}", "run", "case.xml", "--output", program], check=True,
                                  cwd=self.folder, env=ENVIRONMENT, capture_output=True, encoding="utf-8")
            self.assertEqual("coupling.method = level_set" in done.stderr, not conserves)
            summary = Run(self.folder / program).summary
            self.assertIs(summary["conserved"], conserves)
            if conserves:
                self.assertLess(max(summary["balance"].values()), 1e-11)
