"""The commands riemann and converge, on solids."""

import numpy as np
from harness import CASES, ProgramTest, read_table

SMOOTH_WAVE = {
    "grid": {"lower": [0], "upper": [1], "cells": [100]},
    "boundaries": {"x_lower": "periodic", "x_upper": "periodic"},
    "time": {"end": 1e-4},
    "materials": {"copper": {"library": "elastic_copper"}},
    "regions": {"all": {"material": "copper", "velocity": ["20*sin(2*pi*x)", "10*cos(2*pi*x)", 0]}},
}


class ExactSolutions(ProgramTest):
    def riemann(self, case, *overrides, status=0):
        settings = [word for override in overrides for word in ("--set", override)]
        return self.ghostwave("riemann", self.write_case(case), *settings, status=status)

    def orders(self, case, *arguments, ranks=1):
        """What converge prints: its heading, and the last order of each field."""
        lines = self.ghostwave("converge", self.write_case(case), *arguments, ranks=ranks).stdout.splitlines()
        return lines[0], {words[0]: float(words[3]) for words in map(str.split, lines[2:]) if len(words) == 4}

    def test_a_plate_impact_follows_its_exact_solution(self):
        exact = read_table(self.riemann(CASES / "plate_impact.xml").stdout.splitlines())
        line = self.run_case(CASES / "plate_impact.xml").line()
        np.testing.assert_array_equal(line["x"], exact["x"])
        self.assertLessEqual(np.sum(line["material"] != exact["material"]), 1)
        self.assertAlmostEqual(exact["stress_xx"].min() / -3.0392e9, 1, delta=1e-4)
        self.assertLess(np.mean(np.abs(line["stress_xx"] - exact["stress_xx"])), 0.01 * 3.0392e9)

    def test_plates_that_may_separate_leave_vacuum_between_them(self):
        printed = self.riemann(CASES / "plate_impact.xml", "regions.flyer.velocity={-400}",
                               "contacts.pair.between={flyer, target}", "contacts.pair.condition=separate")
        exact = read_table(printed.stdout.splitlines())
        self.assertEqual(np.sum(exact["material"] == "vacuum"), 24)  # 400 m/s for 1.2 µs, in cells of 20 µm.

    def test_riemann_says_why_it_has_no_solution(self):
        for case, overrides, cause in [
            (CASES / "taylor_bar.xml", [], "not 1D"),
            (SMOOTH_WAVE, [], "two uniform states"),
            (CASES / "plate_impact.xml", ["materials.flyer.library=steel"], "'flyer' are not known"),
        ]:
            with self.subTest(cause):
                self.assertIn(cause, self.riemann(case, *overrides, status=2).stderr)

    def test_a_smooth_wave_converges_to_itself_at_second_order(self):
        heading, orders = self.orders(SMOOTH_WAVE, ranks=2)
        self.assertIn("twice the cells", heading)
        for field in ("density", "velocity_x", "velocity_y", "stress_xy"):
            self.assertGreater(orders[field], 1.8, field)

    def test_shocks_converge_to_the_exact_solution(self):
        heading, orders = self.orders(CASES / "barton.xml", "--set", "grid.cells={200}")
        self.assertIn("exact solution", heading)
        self.assertGreater(min(orders.values()), 0.6)
