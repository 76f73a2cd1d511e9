"""Coulomb friction between two solids."""

import numpy as np
from harness import ProgramTest, assert_known_miss
from validation.friction import DENSITY, block_friction, block_speed, shaft, shaft_friction, slabs


class Friction(ProgramTest):
    def test_a_block_slows_at_the_coefficient_times_its_load_over_its_mass(self):
        for friction, condition in [(0.1, "separate"), (0.5, "slip")]:
            run = self.run_case(slabs(friction, 50, 3e-6, condition))
            self.assertAlmostEqual(block_friction(run, 50) / friction, 1, delta=0.03)
            self.assert_balanced(run)

    def test_it_sticks_under_less_shear_as_if_welded(self):
        # The shear is ρ b u, or 9 MPa, and friction could bear 21 MPa.
        stuck, welded = (self.run_case(slabs(friction, 1, 3e-6, condition)).line()
                         for friction, condition in [(0.2, "separate"), (0, "weld")])
        np.testing.assert_allclose(stuck["velocity_y"], welded["velocity_y"], atol=1e-6)
        self.assertGreater(block_speed(self.run_case(slabs(0.005, 1, 3e-6))), 0.6)

    def test_its_work_heats_both_surfaces(self):
        start, run = (self.run_case(slabs(0.5, 50, end)) for end in (0, 3e-6))
        line = run.line()
        warming = line["temperature"] - start.line()["temperature"]
        shear_energy = line["stress_xy"] ** 2 / (2 * (DENSITY * 3160) ** 2)
        work = np.mean(0.5 * (50 ** 2 - line["velocity_y"] ** 2) - shear_energy)
        self.assertAlmostEqual(900 * warming.mean() / work, 1, delta=0.03)
        self.assertGreater(warming[np.abs(line["x"]) < 3e-4].sum(), 0.95 * warming.sum())
        np.testing.assert_allclose(warming, warming[::-1], atol=1e-3)

    def test_a_disc_rubs_at_every_angle(self):
        run = self.run_case(shaft(0.2, 4e4, 2e-6, 1e-4))
        assert_known_miss(abs(shaft_friction(run, 4e4) / 0.2 - 1), aim=0.03, measured=0.12)
        self.assert_balanced(run)

    def test_senseless_friction_is_refused(self):
        for case, cause in [(slabs(0.2, 1, 0, "weld"), "never slides"), (slabs(-0.2, 1, 0), "friction")]:
            self.assertIn(cause, self.ghostwave("check", self.write_case(case), status=2).stderr)
