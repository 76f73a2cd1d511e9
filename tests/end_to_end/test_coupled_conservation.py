"""Conservation, and its balance. tools/validate and tools/random-impacts do more of the same."""

import numpy as np

from harness import ProgramTest
from materials import ALUMINIUM, assert_same_fields, box, ideal_gas, total, walls
from validation import conservation, random_impacts
from validation.measures import cell_volumes


class Conservation(ProgramTest):
    def test_a_body_in_flight_is_unstressed_and_shows_its_mass(self):
        for company in ("alone", "gas", "touching"):
            run = self.run_case(conservation.flight_case(company, 100))
            self.assertLess(conservation.greatest_stress(run), 1000, company)
            self.assertAlmostEqual(conservation.mass_shown(run), 1, delta=0.005)
            self.assert_balanced(run)

    def test_a_bumper_keeps_its_totals_on_any_ranks_and_through_a_restart(self):
        case = conservation.bumper_case(7e3, in_air=False, dimensions=2, cell=5e-4)
        case["grid"] |= {"lower": [0, -0.024], "upper": [0.032, 0.024], "cells": [32, 48], "refinement": [2],
                         "tile": 16}
        case["boundaries"] = {"x_upper": "reflective", **walls("periodic", "y")}
        run = self.run_case(case)
        # From the totals themselves, as nothing can leave.
        for name, totals in run.summary["materials"].items():
            self.assertAlmostEqual(totals["final_mass"] / totals["initial_mass"], 1, delta=1e-12, msg=name)
        self.assertAlmostEqual(total(run, "final_energy") / total(run, "initial_energy"), 1, delta=1e-3)
        self.assertAlmostEqual(total(run, "final_momentum")[1] / total(run, "initial_momentum")[1], 1,
                               delta=1e-3)

        stopped = self.run_case(case, "time.max_steps=40", "output.checkpoint_interval=5e-7", ranks=3)
        resumed = self.run_case(case, options=("--restart", stopped.folder), ranks=2)
        assert_same_fields(run, resumed)
        for key in ("materials", "balance", "interventions"):
            self.assertEqual(run.summary[key], resumed.summary[key])

    def test_a_sheet_too_thin_for_the_grid_flies_on_and_loads_what_it_hits(self):
        # The sheet is drawn out along y until no cell is half full of it.
        case = {"grid": {"lower": [0, -0.05], "upper": [0.08, 0.05], "cells": [80, 100]},
                "time": {"end": 4.5e-5},
                "materials": {"sheet": {**ALUMINIUM, "failure": {"type": "spall", "strength": 1e7}},
                              "wall": {"library": "steel"}},
                "regions": {"sheet": {"material": "sheet", "velocity": [1000, "1.5e5 * y"],
                                      **box([0.0041, -0.005], [0.0048, 0.005])},
                            "wall": {"material": "wall", **box([0.055, -0.048], [0.065, 0.048])}}}
        flying = self.run_case(case)
        sheet = flying.summary["materials"]["sheet"]
        self.assertGreater(sheet["unresolved_mass"], 0.1 * sheet["final_mass"])
        fields = flying.fields()
        fill = fields.composite("fill_0")
        # It is stretched to between 70% of its density and all of it.
        self.assertTrue(0.7 < sheet["initial_mass"] / (2710 * np.sum(fill * cell_volumes(fields))) < 1.01)
        self.assertAlmostEqual(np.average(fields.centres(0), weights=fill.sum(axis=1)), 0.0495, delta=1e-3)

        struck = self.run_case(case, "time.end=6e-5")
        self.assert_balanced(struck)
        self.assertGreater(struck.summary["materials"]["wall"]["final_momentum"][0],
                           0.9 * sheet["initial_momentum"][0])

    def test_inflow_is_no_error(self):
        for regions in ({}, {"rod": {"material": "rod", "velocity": [300], **box([-1], [0.3])}}):
            run = self.run_case({
                "grid": {"lower": [0], "upper": [1], "cells": [50], "refinement": [2]}, "time": {"end": 1e-4},
                "materials": {"gas": ideal_gas(1.4), "rod": ALUMINIUM},
                "regions": {"gas": {"material": "gas", "density": "1 + (x < 0.5)", "pressure": 1,
                                    "velocity": [300]},
                            **regions}})
            self.assert_balanced(run)
            name, gain = ("rod", 2710) if regions else ("gas", 2 - 1)
            self.assertAlmostEqual(run.summary["materials"][name]["mass_inflow"] / (gain * 300 * 1e-4), 1,
                                   delta=1e-6)
            self.assertEqual(run.history[name]["mass_inflow"][-1],
                             run.summary["materials"][name]["mass_inflow"])

    def test_random_impacts_finish_in_balance(self):
        for seed in (12, 17, 18, 19, 23, 44, 46, 402):  # In the last, molten steel thins to a spray.
            self.assertIsNone(random_impacts.fault_of(self.lab, seed), seed)
