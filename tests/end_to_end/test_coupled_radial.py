"""Solids in spherical symmetry."""

import numpy as np
from harness import ProgramTest, assert_known_miss
from validation import radial
from validation.cases import library, sphere
from validation.elasticity import STEEL


class Spheres(ProgramTest):
    def test_blakes_cavity(self):
        run = self.run_case(radial.blake_case(700))
        for name in ("velocity_x", "stress_xx", "stress_yy"):
            self.assertLess(radial.blake_error(run, name), 0.01, name)
        self.assert_balanced(run)

    def test_a_ball_rings_at_its_frequency_and_gains_nothing(self):
        # The first radial mode has tan(kR) = kR / (1 - (kR)² M / 4μ) (Love, Elasticity, article 196).
        trials = np.linspace(2, 3.1, 110_001)
        stiff = STEEL.longitudinal_modulus / (4 * STEEL.shear_modulus)
        root = trials[np.argmin(np.abs(np.sin(trials) * (1 - stiff * trials**2) - trials * np.cos(trials)))]
        k = root / 0.0403
        period = 2 * np.pi / (k * STEEL.wave_speed)
        run = self.run_case({
            "grid": radial.radial_grid("spherical", 0, 0.05, 50), "time": {"end": 20 * period},
            "materials": library("steel"),
            "regions": {"ball": {**sphere([0], 0.0403), "material": "steel",
                                 "velocity": [f"(sin({k}*x)/({k}*x) - cos({k}*x))/({k}*x)"]}}})
        first, last = (run.fields(index).composite("velocity_x")[:40] for index in (0, -1))
        assert_known_miss(np.abs(last - first).max() / first.max(), aim=0.03, measured=0.04)
        self.assert_balanced(run)
