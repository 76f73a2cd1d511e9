"""ParaView opens refined runs in 1D, 2D and 3D as time series, and reads the right values.

Run it with /usr/bin/python3 after tools/build. It needs pvpython, from paraview and python3-paraview.
"""

import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "end_to_end"))
from harness import ProgramTest  # noqa: E402


def sloping_gas(dimensions):
    """A known density at the start, on three levels whose tiles are clipped by the domain."""
    box = {"lower": [-0.5] * dimensions, "upper": [0] * dimensions}
    return {
        "grid": {"lower": [-1] * dimensions, "upper": [1, 2, 0.5][:dimensions],
                 "cells": [21, 18, 11][:dimensions], "tile": 8,
                 "refinement": [2, 4 if dimensions < 3 else 2], "refined_boxes": {"box": box},
                 "refinement_threshold": 100},
        "time": {"end": 0.2},
        "materials": {"gas": {"model": "euler", "eos": {"type": "ideal_gas", "gamma": 1.4}}},
        "regions": {"all": {"material": "gas", "density": "10 + x + 2*y + 3*z", "pressure": 1,
                            "velocity": [0.5, 0, 0]}},
        "output": {"interval": 0.1},
    }


class ParaViewTest(ProgramTest):
    def check(self, dimensions):
        run = self.run_case(sloping_gas(dimensions))
        saved = self.folder / "seen.npz"
        reader = Path(__file__).with_name("read_series.py")
        done = subprocess.run(["pvpython", reader, run.folder / "fields.hdf.series", saved],
                              capture_output=True, text=True, check=True)
        self.assertNotIn("ERR", done.stderr)

        seen = np.load(saved)
        np.testing.assert_allclose(seen["times"], run.history["gas"]["time"], rtol=1e-12)
        self.assertEqual(len(run.fields(0).levels), 3)
        for index in range(len(run.field_files)):
            fields = run.fields(index)
            centres, density = seen[f"centres_{index}"][:, :dimensions], seen[f"density_{index}"]
            if index == 0:
                np.testing.assert_allclose(density, 10 + centres @ [1, 2, 3][:dimensions], rtol=1e-6)
            cells = ((centres - fields.lower) / fields.finest_spacing).astype(int)
            np.testing.assert_array_equal(density, fields.composite("density")[tuple(cells.T)])
            volumes = [(fields.values("covered", number) == 0) * level.spacing.prod()
                       for number, level in enumerate(fields.levels)]
            self.assertEqual(len(density), sum(map(np.count_nonzero, volumes)))
            self.assertAlmostEqual(sum(map(np.sum, volumes)), np.prod(fields.upper - fields.lower))

    def test_1d(self):
        self.check(1)

    def test_2d(self):
        self.check(2)

    def test_3d(self):
        self.check(3)


if __name__ == "__main__":
    unittest.main()
