"""Three dimensions, and bodies from STL files."""

import math

import numpy as np
from numpy.testing import assert_allclose

from harness import ProgramTest
from materials import COPPER, sphere, total


def write_sphere(file, radius, rings):
    """A binary STL file of a sphere about the origin, with about 4 × rings² triangles."""
    polar, around = np.meshgrid(np.linspace(0, math.pi, rings + 1), np.arange(2 * rings) * math.pi / rings,
                                indexing="ij")
    points = radius * np.stack([np.sin(polar) * np.cos(around), np.sin(polar) * np.sin(around),
                                np.cos(polar)], -1)
    points[[0, -1], :, :2] = 0
    turned = np.roll(points, 1, axis=1)
    corners = np.concatenate([np.stack([points[:-2], points[1:-1], turned[1:-1]], 2),
                              np.stack([points[1:-1], turned[2:], turned[1:-1]], 2)]).reshape(-1, 3, 3)
    facets = np.zeros(len(corners), dtype=[("normal", "<3f4"), ("corners", "<(3,3)f4"), ("spare", "<u2")])
    facets["corners"] = corners
    file.write_bytes(bytes(80) + len(facets).to_bytes(4, "little") + facets.tobytes())
    return len(facets)


class ThreeDimensions(ProgramTest):
    def ball_on_wall(self, grid, boundaries, shape):
        """The mean velocity of a ball as it flattens on a wall."""
        run = self.run_case({
            "grid": grid, "boundaries": boundaries, "time": {"end": 2.5e-6},
            "materials": {"ball": COPPER},
            "regions": {"ball": {"material": "ball", "velocity": [0, -300, 0], **shape}},
        })
        return total(run, "final_momentum")[1] / total(run, "final_mass")

    def test_a_sphere_from_stl_a_built_in_one_and_axial_symmetry_agree(self):
        self.assertGreater(write_sphere(self.folder / "ball.stl", 4, 160), 100_000)
        grid = {"lower": [0, -3.8e-3, 0], "upper": [6e-3, 5.2e-3, 6e-3], "cells": [20, 30, 20]}
        planes = {f"{axis}_lower": "reflective" for axis in "xyz"}
        built_in = self.ball_on_wall(grid, planes, sphere([0, 0, 0], 4e-3))
        from_file = self.ball_on_wall(grid, planes, {"shape": "stl", "file": "ball.stl", "scale": "1 mm"})
        flat = {"geometry": "axisymmetric", **{key: value[:2] for key, value in grid.items()}}
        self.assertGreater(built_in, -280)
        assert_allclose(from_file, built_in, rtol=0.01)
        assert_allclose(self.ball_on_wall(flat, planes, sphere([0, 0], 4e-3)), built_in, rtol=0.03)
