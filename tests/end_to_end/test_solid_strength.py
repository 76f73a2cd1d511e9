"""Large plastic flow and spall, on the shipped cases."""

import sys

import numpy as np
from harness import CASES, SOURCE, ProgramTest

sys.path.insert(0, str(SOURCE / "tools"))
from validation.measures import outline  # noqa: E402
from validation.solid_impacts import bar_length, foot_radius  # noqa: E402
from validation.solid_waves import ALUMINIUM_IMPEDANCE, pull_back  # noqa: E402


class Strength(ProgramTest):
    def test_the_taylor_bar_has_its_shape_and_energy_on_sixteen_cells_of_radius(self):
        run = self.run_case(CASES / "taylor_bar.xml", "grid.cells={40, 168}", "output.interval=1")
        self.assertAlmostEqual(bar_length(run) / 21.66e-3, 1, delta=0.02)
        self.assertAlmostEqual(foot_radius(run) / 7.02e-3, 1, delta=0.05)
        totals = run.summary["materials"]["bar"]
        self.assertAlmostEqual(totals["final_energy"] / totals["initial_energy"], 1, delta=0.02)

    def test_a_plate_spalls_where_the_releases_meet(self):
        for grid in (["grid.cells={475}"], ["grid.cells={119}", "grid.refinement={4}"]):
            with self.subTest(grid):
                run = self.run_case(CASES / "spall_plate.xml", "output.interval=1", *grid)
                faces = np.sort(outline(run.fields(), "target").ravel())
                self.assertEqual(len(faces), 4)
                self.assertAlmostEqual(faces[3] - faces[2], 2e-3, delta=3 * 2e-5)
                acoustic = 2 * 0.2e9 / ALUMINIUM_IMPEDANCE
                self.assertAlmostEqual(pull_back(run.gauges["rear"]) / acoustic, 1, delta=0.1)

    def test_a_plate_holds_below_its_strength(self):
        run = self.run_case(CASES / "spall_plate.xml", "output.interval=1", "grid.cells={475}",
                            "materials.target.failure.strength=0.35 GPa")
        self.assertEqual(len(outline(run.fields(), "target")), 2)
