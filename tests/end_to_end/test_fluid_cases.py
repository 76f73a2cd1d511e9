"""The fluid models through the program: tubes, blasts, detonations and level-set interfaces."""

import json
import unittest

import numpy as np
from harness import CASES, ProgramTest, read_table

AIR = {"type": "ideal_gas", "gamma": 1.4}
WATER = {"type": "stiffened_gas", "gamma": 4.4, "p_inf": 6e8}

# A material of each model, with a state at 2 GPa whose reaction is too slow to matter.
MODELS = {
    "euler": ({"library": "detasheet"}, {"density": 1700}),
    "reactive_euler": ({"library": "nitromethane"}, {"density": 1480}),
    "five_equation": ({"model": "five_equation", "eos": WATER, "inert": AIR},
                      {"density": 1200, "inert_density": 300, "inert_fraction": 0.1}),
    "reactive_five_equation": ({"library": "nitromethane", "model": "reactive_five_equation", "inert": WATER},
                               {"density": 1480, "inert_density": 1200, "inert_fraction": 0.5}),
    "mini16": ({"library": "c4", "model": "mini16", "inert": WATER, "reaction": {"I": 0, "G1": 0}},
               {"density": 1700, "inert_density": 1200, "inert_fraction": 0.2, "reactant_fraction": 0.95}),
}


def two_materials(model, other=None, other_state=None):
    """A tube with one of MODELS on the left, and another material or vacuum on the right."""
    material, state = MODELS[model]
    case = {
        "grid": {"lower": [0], "upper": [0.01], "cells": [400]},
        "time": {"end": 7e-7},
        "materials": {"left": material},
        "regions": {},
    }
    if other:
        case["materials"]["right"] = other
        case["regions"]["right"] = {"material": "right", **other_state}
    case["regions"]["left"] = {"material": "left", **state, "pressure": 2e9, "shape": "box", "lower": [0],
                               "upper": [0.005]}
    return case


def front(fields, level):
    """The furthest point at which the pressure passes a level."""
    x, pressure = fields.centres(0), fields.composite("pressure")
    last = np.flatnonzero(pressure > level)[-1]
    return np.interp(level, pressure[[last + 1, last]], x[[last + 1, last]])


class FluidTest(ProgramTest):
    def exact(self, case):
        return read_table(self.ghostwave("riemann", self.write_case(case)).stdout.splitlines())

    def assert_follows_exact(self, case):
        """The left material's mean errors are under 1% of each field's range."""
        line, exact = self.run_case(case).line(), self.exact(case)
        inside = (line["material"] == "left") & (exact["material"] == "left")
        self.assertLessEqual(np.sum(line["material"] != exact["material"]), 2)
        for name in ("density", "velocity_x", "pressure"):
            error = np.mean(np.abs(line[name] - exact[name])[inside])
            self.assertLess(error, 0.01 * np.ptp(exact[name][inside]), name)


class Tubes(FluidTest):
    def test_sod_is_as_accurate_as_its_peers(self):
        line, exact = self.run_case(CASES / "sod.xml").line(), self.exact(CASES / "sod.xml")
        self.assertLess(np.mean(np.abs(line["density"] - exact["density"])), 1.42e-3)

    def test_water_and_air_as_two_materials_reach_the_star_state(self):
        line = self.run_case({
            "grid": {"lower": [0], "upper": [1], "cells": [1000]},
            "time": {"end": 2.2e-4},
            "materials": {"water": {"library": "water"}, "air": {"library": "air"}},
            "regions": {
                "air": {"material": "air", "density": 50, "pressure": 1e5},
                "water": {"material": "water", "density": 1000, "pressure": 1e9, "shape": "box",
                          "lower": [0], "upper": [0.7]},
            },
        }).line()
        for cell, density in ((700, 804.445), (818, 288.168)):
            self.assertAlmostEqual(line["density"][cell] / density, 1, delta=0.01)
            self.assertAlmostEqual(line["velocity_x"][cell] / 482.61, 1, delta=0.01)
            self.assertAlmostEqual(line["pressure"][cell] / 14.1905e6, 1, delta=0.01)

    def test_each_model_against_another_fluid(self):
        for model in MODELS:
            with self.subTest(model):
                gas = {"density": 500, "pressure": 1e5}
                self.assert_follows_exact(two_materials(model, {"library": "pbx9404_products"}, gas))

    def test_each_model_against_vacuum(self):
        for model in MODELS:
            with self.subTest(model):
                case = two_materials(model)
                line, exact = self.run_case(case).line(), self.exact(case)
                for name in ("density", "velocity_x", "pressure"):
                    error = np.mean(np.abs(line[name] - exact[name])[:200])
                    self.assertLess(error, 0.01 * np.ptp(exact[name][:200]), name)

    def test_sedov_blast_is_round_and_on_time(self):
        run = self.run_case(CASES / "sedov.xml")
        for name, line in run.lines.items():
            radius = np.hypot(line["x"], line["y"])
            last = np.flatnonzero(line["density"] > 2)[-1]
            shock = np.interp(2, line["density"][[last + 1, last]], radius[[last + 1, last]])
            self.assertAlmostEqual(shock, 1, delta=0.02, msg=name)


class Detonations(FluidTest):
    def test_c4_settles_at_the_speed_that_theory_gives(self):
        theory = json.loads(self.ghostwave("detonation", CASES / "c4_slab.xml", "--profile", "znd.csv",
                                           "--hugoniots", "curves.csv").stdout)
        self.assertAlmostEqual(theory["speed"] / 8118.0, 1, delta=1e-3)
        self.assertAlmostEqual(theory["cj_pressure"] / 27.11e9, 1, delta=1e-3)
        self.assertAlmostEqual(theory["vn_pressure"] / 32.26e9, 1, delta=1e-3)
        curves = read_table(self.folder / "curves.csv")
        slowest = curves["front_speed"][curves["material"] == "products"].min()
        self.assertAlmostEqual(slowest / theory["speed"], 1, delta=1e-4)

        run = self.run_case(CASES / "c4_slab.xml")
        before, last = run.fields(-3), run.fields(-1)
        speed = (front(last, 1e10) - front(before, 1e10)) / (last.time - before.time)
        self.assertAlmostEqual(speed / theory["speed"], 1, delta=0.01)
        self.assertAlmostEqual(last.composite("pressure").max() / theory["vn_pressure"], 1, delta=0.03)
        profile = read_table(self.folder / "znd.csv")
        behind = front(last, 1e10) - last.centres(0)
        zone = (behind > 1e-4) & (behind < 6e-4)
        expected = np.interp(behind[zone], profile["distance"], profile["reactant_fraction"])
        self.assertLess(np.abs(last.composite("reactant_fraction")[zone] - expected).max(), 0.05)

    def test_an_unresolved_reaction_zone_makes_no_false_front(self):
        for library, density, booster, speed in (("nitromethane", 1134, 1.2e10, 6568.4),
                                                 ("tank_fuel", 1.2, 8e5, 1084.4)):
            with self.subTest(library):
                run = self.run_case({
                    "grid": {"lower": [0], "upper": [1], "cells": [200]},
                    "boundaries": {"x_lower": "reflective"},
                    "time": {"end": 0.9 / speed},
                    "materials": {"fuel": {"library": library}},
                    "regions": {
                        "fuel": {"material": "fuel", "density": density, "pressure": 1e5},
                        "booster": {"material": "fuel", "density": 1.5 * density, "pressure": 2 * booster,
                                    "reactant_fraction": 0, "shape": "box", "lower": [0], "upper": [0.02]},
                    },
                    "output": {"interval": 0.3 / speed},
                })
                first, last = run.fields(1), run.fields(-1)
                found = (front(last, 0.3 * booster) - front(first, 0.3 * booster)) / (last.time - first.time)
                self.assertAlmostEqual(found / speed, 1, delta=0.01)

    def test_bad_input_names_its_cause(self):
        law = {"type": "arrhenius", "heat": 1, "rate": 1, "activation_temperature": 1}
        for command, material, pressure, cause in (
            ("check", {"model": "reactive_euler", "eos": AIR, "reaction": law}, 1, "cv"),
            ("check", {"model": "euler", "eos": AIR, "inert": AIR}, 1, "inert"),
            ("check", {"library": "water"}, -7e8, "no real sound speed"),
            ("detonation", {"library": "air"}, 1, "no reactive fluid"),
            ("detonation", {"library": "tank_fuel", "reaction": {"heat": 0}}, 1, "cannot detonate"),
        ):
            with self.subTest(cause):
                case = {"grid": {"lower": [0], "upper": [1], "cells": [8]}, "time": {"end": 1},
                        "materials": {"fluid": material},
                        "regions": {"all": {"material": "fluid", "density": 1, "pressure": pressure}}}
                self.assertIn(cause, self.ghostwave(command, self.write_case(case), status=2).stderr)


if __name__ == "__main__":
    unittest.main()
