"""A solid takes several steps within one of the air about it."""

import numpy as np
from harness import ProgramTest, assert_known_miss
from materials import AIR, ALUMINIUM, sphere

# A pressure pulse passes a ringing disc, in a closed room.
ROOM = {
    "grid": {"lower": [-0.128, -0.128], "upper": [0.128, 0.128], "cells": [64, 64], "refinement": [2],
             "tile": 16, "refinement_threshold": 1000},
    "boundaries": {f"{axis}_{side}": "reflective" for axis in "xy" for side in ("lower", "upper")},
    "time": {"end": 1.5e-4},
    "materials": {"air": AIR, "disc": ALUMINIUM},
    "regions": {"air": {"material": "air", "density": 1.2,
                        "pressure": "1e5 * (1 + 0.5 * exp(-(x + 0.06)^2 / 9e-4))"},
                "disc": {"material": "disc", "velocity": ["100 * x", 0], **sphere([0, 0], 0.016)}},
}


class Subcycling(ProgramTest):
    def test_the_air_takes_its_own_steps_to_the_answer_of_short_ones(self):
        long, short = self.run_case(ROOM), self.run_case(ROOM, "time.cfl=0.1")
        solid_step_count = 1.5e-4 / (0.8 * 0.004 / 6300)
        self.assertLess(long.summary["steps"], 0.1 * solid_step_count)
        self.assert_balanced(long)
        air = short.fields().composite("density") < 10
        pressures = [run.fields().composite("pressure")[air] for run in (short, long)]
        self.assertLess(np.abs(pressures[1] - pressures[0]).mean(), 0.005 * np.ptp(pressures[0]))
        pushes = [run.summary["materials"]["disc"]["final_momentum"][0] for run in (short, long)]
        assert_known_miss(abs(pushes[1] / pushes[0] - 1), aim=0.01, measured=0.04)

    def test_a_restart_on_other_ranks_is_exact(self):
        settings = "time.end=4e-5", "output.checkpoint_interval=1.5e-5"
        whole = self.run_case(ROOM, *settings, output="whole")
        resumed = self.run_case(ROOM, *settings, "coupling.subcycle=true", output="resumed", ranks=2,
                                options=["--restart", whole.folder / "checkpoint_0000.h5"])
        self.assertEqual(resumed.summary["steps"], whole.summary["steps"])
        np.testing.assert_array_equal(resumed.fields().composite("pressure"),
                                      whole.fields().composite("pressure"))
