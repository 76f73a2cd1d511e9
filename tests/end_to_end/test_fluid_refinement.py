"""Refined grids against conservation laws and against uniform grids."""

import numpy as np
from numpy.testing import assert_allclose

from harness import CASES, ProgramTest
from materials import box, drift, ideal_gas, sphere, walls


def blast(cells, boundary, **grid):
    dimensions = len(cells)
    return {
        "grid": {"lower": [0] * dimensions, "upper": [1] * dimensions, "cells": cells, "tile": 8, **grid},
        "boundaries": walls(boundary, "xyz"[:dimensions]),
        "time": {"end": 0.3 if dimensions < 3 else 0.12},
        "materials": {"gas": ideal_gas(1.4)},
        "regions": {"still": {"material": "gas", "density": 1, "pressure": 0.1},
                    "hot": {"material": "gas", "density": 2, "pressure": 5,
                            **sphere([0.2] * dimensions, 0.13)}},
    }


class Refinement(ProgramTest):
    def test_mass_and_energy_hold_through_regrids(self):
        # A high threshold leaves strong waves to cross between the levels.
        for case in (blast([50], "reflective", refinement=[4, 2, 2]),
                     blast([21, 18], "reflective", refinement=[2, 4], refinement_threshold=20),
                     blast([25, 17], "periodic", refinement=[4], refinement_threshold=20),
                     blast([22, 22], "reflective", refinement=[2, 2], refinement_threshold=20,
                           geometry="axisymmetric"),
                     blast([30, 29, 28], "periodic", refinement=[2], refinement_threshold=60)):
            with self.subTest(case["grid"]):
                run = self.run_case(case)
                self.assertGreater(run.summary["regrids"], 0)
                assert_allclose([drift(run, "gas"), drift(run, "gas", "energy")], 0, atol=1e-12)

    def test_a_uniform_flow_stays_uniform(self):
        case = blast([24, 24], "periodic", refinement=[2, 4],
                     refined_boxes={"patch": {"lower": [0.8, 0.3], "upper": [1, 0.4]}})
        case["regions"] = {"wind": {"material": "gas", "density": 1.3, "pressure": 0.7,
                                    "velocity": [0.9, -0.4, 0.2]}}
        fields = self.run_case(case).fields()
        self.assertEqual(len(fields.levels), 3)
        for name, value in (("density", 1.3), ("pressure", 0.7), ("velocity_x", 0.9), ("velocity_z", 0.2)):
            assert_allclose(fields.composite(name), value, rtol=1e-13)

    def test_a_refined_shock_tube_is_as_good_as_a_uniform_one(self):
        def density(*overrides):
            return self.run_case(CASES / "sod.xml", *overrides).fields().composite("density")

        reference = density("grid.cells={12800}").reshape(1600, 8).mean(axis=1)
        uniform = np.mean(np.abs(density("grid.cells={1600}") - reference))
        refined = np.mean(np.abs(density("grid.cells={200}", "grid.refinement={2, 4}") - reference))
        self.assertLess(refined, 1.5 * uniform)

    def test_the_tile_size_does_not_matter_on_a_uniform_grid(self):
        case = blast([37, 29], "reflective")
        case["regions"]["hot"] = {"material": "gas", "density": 2, "pressure": 5,
                                  **box([0.1, 0.2], [0.4, 0.5])}
        small, large = (self.run_case(case, f"grid.tile={tile}").fields().composite("density")
                        for tile in (12, 64))
        assert_allclose(small, large, rtol=1e-12)
