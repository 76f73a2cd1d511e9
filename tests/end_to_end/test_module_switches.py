"""Each physics module runs if it was built, and its model is refused if it was not."""

import os

import numpy as np
from harness import ProgramTest

GAS = {"model": "euler", "eos": {"type": "ideal_gas", "gamma": 1.4}}
METAL = {"model": "solid",
         "eos": {"type": "hugoniot", "density": 8000, "c0": 4000, "s": 1.5, "gruneisen": 2,
                 "shear_modulus": 54e9}}


class ModuleSwitches(ProgramTest):
    def check_module(self, switch, material, state, sound_speed, density):
        """A slow flow that stops at a wall gains the acoustic stress."""
        case = {"grid": {"lower": [0], "upper": [1], "cells": [100]}, "boundaries": {"x_lower": "reflective"},
                "time": {"end": 0.5 / sound_speed}, "materials": {"it": material},
                "regions": {"all": {"material": "it", "velocity": [-0.1], **state}}}
        if os.environ.get(switch, "1") == "0":
            refusal = self.ghostwave("check", self.write_case(case), status=2).stderr
            self.assertIn(f"unknown choice '{material['model']}'", refusal)
            return
        self.run_case(case, output="results")
        line = np.genfromtxt(self.folder / "results" / "lines" / "domain.csv", delimiter=",", names=True)
        jump = line["stress_xx"][-1] - line["stress_xx"][20]
        np.testing.assert_allclose(jump, density * sound_speed * 0.1, rtol=1e-3)

    def test_fluid(self):
        self.check_module("GHOSTWAVE_FLUID", GAS, {"density": 1.4, "pressure": 9e4}, 300, 1.4)

    def test_solid(self):
        self.check_module("GHOSTWAVE_SOLID", METAL, {}, 5000, 8000)
