"""A refined run must be about as good as a uniform one at its finest spacing."""

import numpy as np

from harness import CASES, ProgramTest
from materials import AIR, ALUMINIUM, COPPER, STILL_AIR, box, sphere


class Refinement(ProgramTest):
    def assert_as_good_as_uniform(self, case, field, base, ratios, *overrides, finer=4, saves_work=True):
        """Both errors are measured against a uniform grid that is `finer` still."""
        def values(scale, *more):
            cells = ", ".join(str(count * scale) for count in base)
            run = self.run_case(case, f"grid.cells={{{cells}}}", *overrides, *more)
            return np.nan_to_num(run.fields().composite(field)), run.summary["cell_updates"]

        scale = int(np.prod(ratios))
        reference, _ = values(scale * finer)
        blocks = [size for count in base for size in (count * scale, finer)]
        reference = reference.reshape(blocks).mean(axis=tuple(range(1, len(blocks), 2)))
        uniform, uniform_work = values(scale)
        refined, refined_work = values(1, f"grid.refinement={{{', '.join(map(str, ratios))}}}")
        self.assertLess(np.mean(np.abs(refined - reference)), 1.5 * np.mean(np.abs(uniform - reference)))
        if saves_work:
            self.assertLess(refined_work, uniform_work)

    def test_plastic_impact(self):
        # A solid lies wholly on the finest level, so this saves nothing.
        self.assert_as_good_as_uniform(CASES / "plate_impact.xml", "stress_xx", [250], [2, 2],
                                       saves_work=False)

    def test_detonation(self):
        self.assert_as_good_as_uniform(CASES / "c4_slab.xml", "pressure", [240], [4, 2], "time.end=3e-6",
                                       finer=2)

    def test_a_ball_on_a_plate_in_air(self):
        case = {
            "grid": {"lower": [0, 0], "upper": [0.024, 0.024], "geometry": "axisymmetric", "tile": 16},
            "time": {"end": 1.5e-6},
            "materials": {"air": AIR, "ball": COPPER, "plate": ALUMINIUM},
            "regions": {"air": {"material": "air", **STILL_AIR},
                        "plate": {"material": "plate", **box([0, 0], [0.024, 0.012])},
                        "ball": {"material": "ball", "velocity": [0, -600], **sphere([0, 0.015], 0.003)}},
        }
        self.assert_as_good_as_uniform(case, "pressure", [32, 32], [4], finer=2, saves_work=False)
