"""Loads, grips, clamps and walls."""

import math

import numpy as np
from harness import ProgramTest, assert_known_miss
from validation import boundaries
from validation.cases import grid, library
from validation.elasticity import ALUMINIUM

IMPEDANCE = ALUMINIUM.density * ALUMINIUM.wave_speed
SHEAR_IMPEDANCE = math.sqrt(ALUMINIUM.density * ALUMINIUM.shear_modulus)


class SolidBoundaries(ProgramTest):
    def near_face(self, faces, velocity=(0, 0, 0)):
        """The state behind the waves that x_lower sends into a half space."""
        run = self.run_case({"grid": grid([0], [1], 0.005), "boundaries": faces, "time": {"end": 1e-4},
                             "materials": library("elastic_aluminium"),
                             "regions": {"all": {"material": "elastic_aluminium", "velocity": velocity}}})
        self.assert_balanced(run)
        return {name: np.mean(run.line()[name][:40]) for name in ("velocity_x", "stress_xx", "stress_xy")}

    def test_a_load_sends_in_a_wave(self):
        state = self.near_face({"load": {"face": "x_lower", "type": "pressure", "pressure": "10 MPa"}})
        np.testing.assert_allclose([state["stress_xx"], state["velocity_x"]], [-1e7, 1e7 / IMPEDANCE],
                                   rtol=1e-3)

    def test_a_grip_and_a_clamp_pull_and_shear(self):
        grip = {"grip": {"face": "x_lower", "type": "velocity", "velocity": [-1, -1, 0]}}
        for state in self.near_face(grip), self.near_face({"x_lower": "fixed"}, (1, 1, 0)):
            np.testing.assert_allclose([state["stress_xx"], state["stress_xy"]], [IMPEDANCE, SHEAR_IMPEDANCE],
                                       rtol=2e-3)

    def test_a_wall_pushes_but_neither_pulls_nor_shears(self):
        state = self.near_face({"x_lower": "wall"}, (-1, 1, 0))
        np.testing.assert_allclose([state["stress_xx"], state["stress_xy"]], [-IMPEDANCE, 0],
                                   atol=2e-3 * IMPEDANCE)
        self.assertLess(abs(self.near_face({"x_lower": "wall"}, (1, 1, 0))["stress_xx"]), 1e-3 * IMPEDANCE)

    def test_a_plane_pulse_leaves_by_a_far_field(self):
        self.assertLess(boundaries.echo(self.lab, "elastic_aluminium"), 0.01)

    def test_a_dropped_bar_rebounds(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions):
                run = self.run_case(boundaries.dropped_bar(dimensions))
                restitution = boundaries.restitution(run, dimensions - 1)
                if dimensions == 1:
                    assert_known_miss(abs(restitution - 1), aim=0.02, measured=0.021)
                else:
                    self.assertTrue(0.9 < restitution < 1)
                bar = run.summary["materials"]["elastic_aluminium"]
                self.assertLess(abs(bar["mass_inflow"]), 1e-12 * bar["final_mass"])
                self.assert_balanced(run)
