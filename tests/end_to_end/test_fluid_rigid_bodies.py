"""Rigid bodies in a gas, and the loads on them."""

import math
import random
import unittest

import numpy as np
from harness import ProgramTest, content
from validation.cases import STILL_AIR, box, grid, sphere, walls
from validation.measures import greatest_speed
from validation.rigid_bodies import (GAS, PITOT, RIGID, cylinder_case, nose_pressure, piston_case,
                                     piston_shock, shock_position)


def stirred_box(velocity, shape):
    """A body moves in a closed box of air."""
    return {"grid": grid([-0.2, -0.2], [0.2, 0.2], 0.01), "boundaries": walls("reflective"),
            "time": {"end": 5e-4},
            "materials": {"gas": GAS, "body": {**RIGID, "velocity": velocity}},
            "regions": {"gas": {"material": "gas", **STILL_AIR}, "body": {"material": "body", **shape}}}


class RigidBodies(ProgramTest):
    def test_gas_fills_the_lee_of_a_plate_wherever_its_corners_cut_the_grid(self):
        dice = random.Random(1)
        for mach in (1.2, 1.2, 2, 4):
            squeeze = 6 * mach**2 / (mach**2 + 5)
            speed = mach * math.sqrt(1.4e5 / 1.2) * (1 - 1 / squeeze)
            shocked = {"density": 1.2 * squeeze, "pressure": 1e5 * (7 * mach**2 - 1) / 6,
                       "velocity": [speed, 0]}
            plate = box([dice.random() - 3, dice.random() - 9], [dice.random() + 2, dice.random() + 9])
            run = self.run_case({
                "grid": grid([-24, -28], [40, 28], 1), "time": {"end": 40 / speed, "cfl": 0.3},
                "materials": {"gas": GAS, "plate": RIGID},
                "regions": {"still": {"material": "gas", "density": 1.2, "pressure": 1e5},
                            "shocked": {"material": "gas", **shocked, **box([-99, -99], [-12, 99])},
                            "plate": {"material": "plate", **plate}}}, options=["--overwrite"])
            self.assert_balanced(run)
            fields = run.fields()
            self.assertGreater(fields.composite("fill_0")[fields.composite("level_set_0") < -2].min(), 0.9)
            self.assertLess(greatest_speed(fields), 2.5 * speed)

    def test_a_slow_flow_round_a_post_drains_no_cut_cell(self):
        fields = self.run_case({
            "grid": grid([-12, -12], [12, 12], 1), "boundaries": walls("periodic"), "time": {"end": 1500},
            "materials": {"gas": GAS, "post": RIGID},
            "regions": {"gas": {"material": "gas", "density": 1, "pressure": 1, "velocity": [0.03, 0.015]},
                        "post": {"material": "post", **sphere([0.2, 0.1], 4.3)}}}).fields()
        volume = np.clip(0.5 - fields.composite("level_set_0"), 0, 1)
        self.assertLess(np.abs(fields.composite("fill_0") - volume).max(), 0.3)

    def test_a_slow_flow_never_parts_from_a_ball_that_grazes_a_row_of_cells(self):
        speed = 1e-3
        run = self.run_case({
            "grid": grid([-8] * 3, [8] * 3, 1), "boundaries": walls("periodic", "xyz"), "time": {"end": 180},
            "materials": {"gas": GAS, "ball": RIGID},
            "regions": {"gas": {"material": "gas", "density": 1, "pressure": 1,
                                "velocity": [speed, speed / 2, speed / 3]},
                        "ball": {"material": "ball", **sphere([0.2, 0.1, 0.3], 3.3)}}})
        fields = run.fields()
        pressure = fields.composite("pressure")[fields.composite("level_set_0") < 0]
        self.assertLess(np.ptp(pressure), math.sqrt(1.4) * speed)  # What stopping the gas at once would give.
        self.assertEqual(run.summary["interventions"]["absorbed_fill"], 0)

    def test_a_body_follows_a_formula_or_a_table_in_time(self):
        (self.folder / "u.csv").write_text("time (ms),speed (m/s)\n0,0\n1,100\n")
        for velocity in ("1e5 * t", "table(u.csv)"):
            run = self.run_case({
                "grid": {"lower": [0], "upper": [1], "cells": [400]}, "time": {"end": 1e-3},
                "materials": {"air": {"library": "air"},
                              "piston": {"model": "rigid", "velocity": [velocity]}},
                "regions": {"air": {"material": "air", "density": 1.2, "pressure": 1e5},
                            "piston": {"material": "piston", "shape": "box", "lower": [-1], "upper": [0.1]}}})
            line = run.line()
            air = line["material"] == "air"
            self.assertAlmostEqual(line["x"][air][0], 0.15, delta=0.0025)
            # No shock has formed yet, so the wave is a simple one.
            self.assertAlmostEqual(line["pressure"][air][0] / (1e5 * (1 + 0.2 * 100 / 341.57) ** 7), 1,
                                   delta=0.005)
            self.assert_balanced(run)

    def test_a_piston_drives_the_exact_shock_and_bears_its_pressure(self):
        run = self.run_case(piston_case(500))
        shock, pressure = piston_shock(500)
        self.assertAlmostEqual((shock_position(run, pressure) - 0.1) / 1e-3 / shock, 1, delta=0.005)
        loads = run.loads["piston"]
        self.assertEqual(len(loads["time"]), run.summary["steps"])
        np.testing.assert_allclose(loads["force_x"][loads["time"] > 2e-4], -pressure, rtol=0.01)
        self.assert_balanced(run)

    def test_the_nose_of_a_cylinder_has_the_pitot_pressure(self):
        run = self.run_case(cylinder_case(20))
        self.assertAlmostEqual(nose_pressure(run) / PITOT, 1, delta=0.02)
        self.assert_balanced(run)

    def test_a_body_that_moves_with_the_gas_disturbs_nothing(self):
        case = stirred_box([300, 170], sphere([0.15, 0], 0.063))
        case["boundaries"] = walls("periodic")
        case["regions"]["gas"]["velocity"] = [300, 170]
        run = self.run_case(case)
        pressure = run.fields().composite("pressure")
        np.testing.assert_allclose(pressure[np.isfinite(pressure)], STILL_AIR["pressure"], rtol=1e-3)

    def test_a_turning_paddle_keeps_its_shape_and_its_work_is_booked(self):
        rate = math.pi / 2 / 5e-4
        run = self.run_case(stirred_box([f"{-rate}*y", f"{rate}*x"], box([-0.1, -0.03], [0.1, 0.03])))
        body = run.fields().composite("material") == 1
        np.testing.assert_array_equal(body, (run.fields(0).composite("material") == 1).T)
        self.assertGreater(greatest_speed(run.fields()), 100)
        self.assert_balanced(run)

    def test_ranks_and_a_restart_change_no_bit(self):
        case = stirred_box(["100 - 500*y", "500*x"], box([-0.05, -0.03], [0.05, 0.03]))
        settings = "grid.refinement={2}", "grid.tile=16", "time.end=1e-4", "output.checkpoint_interval=5e-5"
        alone = self.run_case(case, *settings)
        resumed = self.run_case(case, *settings, ranks=2,
                                options=["--restart", alone.folder / "checkpoint_0000.h5"])
        self.assertEqual(content(resumed.folder / "loads.csv"), content(alone.folder / "loads.csv"))
        self.assertEqual(content(resumed.field_files[-1]), content(alone.field_files[-1]))

    def test_a_motion_that_is_not_rigid_is_refused(self):
        case = self.write_case(stirred_box(["x", 0], sphere([0, 0], 0.1)))
        self.assertRegex(self.ghostwave("check", case, status=2).stderr,
                         r"case.xml:\d+: materials.body.velocity: would deform")


if __name__ == "__main__":
    unittest.main()
