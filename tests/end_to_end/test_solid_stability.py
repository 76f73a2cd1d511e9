"""Noise in a solid must die away: it holds every wavelength, so any unstable mode would grow from it."""

from harness import ProgramTest
from materials import NOISE, box, growth, sphere, walls


class Stability(ProgramTest):
    def test_beside_the_axis_at_any_time_step(self):
        for shape in ({}, box([0, 0.004], [1, 0.012]), sphere([0, 0], 0.013)):
            case = {
                "grid": {"geometry": "axisymmetric", "lower": [0, 0], "upper": [0.016, 0.016],
                         "cells": [16, 16]},
                "boundaries": walls("reflective"),
                "time": {"end": 1, "max_steps": 500},
                "materials": {"steel": {"library": "steel"}},
                "regions": {"body": {"material": "steel", **NOISE, **shape}},
            }
            for cfl in (0.8, 0.97):
                self.assertLess(growth(self.run_case(case, f"time.cfl={cfl}")), 0.5)
