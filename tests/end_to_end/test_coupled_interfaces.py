"""Interfaces against exact solutions and symmetries."""

import math

import numpy as np
from numpy.testing import assert_allclose

from harness import CASES, ProgramTest, assert_known_miss
from materials import (AIR, ALUMINIUM, COPPER, ELASTIC_COPPER, STILL_AIR, assert_same_fields, box, drift,
                       ideal_gas, sphere, walls)


def piston(cells, normal):
    """Copper drives a shock into a dense gas, across a plane through the origin."""
    normal = np.array(normal) / np.linalg.norm(normal)
    half = [5e-3 if count > 8 else 5e-3 * count / max(cells) for count in cells]
    return {
        "grid": {"lower": [-x for x in half], "upper": half, "cells": cells},
        "time": {"end": 0.45e-6},
        "materials": {"copper": ELASTIC_COPPER, "gas": ideal_gas(2.83)},
        "regions": {
            "gas": {"material": "gas", "density": 1840, "pressure": 1e5},
            "copper": {"material": "copper", "shape": "half_space", "point": [0] * len(cells),
                       "normal": list(normal), "velocity": list(1000 * normal)},
        },
    }


class Interfaces(ProgramTest):
    def test_stressed_copper_against_gas_has_the_exact_plateaus(self):
        time, start = 0.9e-6, 5e-3
        line = self.run_case(CASES / "copper_gas.xml", "grid.cells={1000}").line()
        speed = (line["x"] - start) / time
        # The waves that bound it, density, velocity, and traction in GPa.
        plateaus = [((-2786.4, -784.0), 10129.05, 2159.38, (-16.3849, -0.5806, -1.1212)),
                    ((-784.0, -439.1), 10131.24, 2158.74, (-16.4038, -0.7679, -0.1436)),
                    ((-439.1, 2158.33), 10132.84, 2158.33, (-16.4146, 0, 0)),
                    ((2158.33, 4133.2), 3850.89, 2158.33, (-16.4146, 0, 0))]
        for (left, right), density, velocity, traction in plateaus:
            within = np.abs(speed - (left + right) / 2) < max((right - left) / 2 - 130, 30)
            assert_allclose(line["density"][within], density, rtol=0.01)
            assert_allclose(line["velocity_x"][within], velocity, rtol=0.01)
            assert_allclose(line["stress_xx"][within] / 1e9, traction[0], rtol=0.01)
            for name, shear in zip(("stress_xy", "stress_xz"), traction[1:]):
                assert_allclose(np.nan_to_num(line[name][within]) / 1e9, shear, atol=0.05)
        first_gas = line["x"][np.argmax(line["material"] == "gas")]
        self.assertLess(abs(first_gas - start - 2158.33 * time), 1e-5)
        assert_allclose(line["stress_xx"][(speed > 0) & (speed < 4000)], -16.4146e9, rtol=0.01)

    def test_the_linearised_solver_survives_a_strong_shock(self):
        line = self.run_case(CASES / "copper_gas.xml", "coupling.riemann_solver=linearised").line()
        assert_allclose(line["stress_xx"][(line["x"] > 6e-3) & (line["x"] < 8.5e-3)], -16.4146e9, rtol=0.01)

    def plane_wave(self, cells, normal):
        """Density, normal velocity and normal stress in the middle of the two plateaus."""
        fields = self.run_case(piston(cells, normal)).fields()
        normal = np.pad(normal, (0, 3 - len(normal))) / np.linalg.norm(normal)
        states = []
        for distance in (-0.5e-3, 0.65e-3):
            def at(name):
                return np.nan_to_num(fields.sample(name, distance * normal[:len(cells)] + 1e-9).item())
            stress = [[at("stress_" + "".join(sorted(i + j))) for i in "xyz"] for j in "xyz"]
            states += [at("density"), normal @ [at(f"velocity_{i}") for i in "xyz"], normal @ stress @ normal]
        return np.array(states)

    def test_an_oblique_interface_gives_the_one_dimensional_answer(self):
        angle = math.radians(30)
        assert_allclose(self.plane_wave([200, 200], [math.cos(angle), math.sin(angle)]),
                        self.plane_wave([1000], [1]), rtol=0.02)

    def test_each_axis_of_a_3d_grid_gives_the_one_dimensional_answer(self):
        states = [self.plane_wave(list(4 + 196 * axis), axis) for axis in np.eye(3, dtype=int)]
        assert_known_miss(np.abs(states / self.plane_wave([200], [1]) - 1).max(), aim=1e-6, measured=0.01)

    def test_a_diagonal_of_a_3d_grid_gives_the_one_dimensional_answer(self):
        # A light, hot gas has a wide plateau, which a coarse grid can resolve.
        gas = ("materials.gas.eos.gamma=1.4", "regions.gas.density=10", "regions.gas.pressure=2e8")
        line = self.run_case(piston([1000], [1]), *gas).line()
        fields = self.run_case(piston([48] * 3, [1] * 3), *gas).fields()
        for distance in (-0.6e-3, 1.5e-3):
            point = [distance / math.sqrt(3)] * 3
            for name, scale in (("density", 1), ("pressure", 1), ("velocity_x", math.sqrt(3))):
                assert_allclose(scale * fields.sample(name, point),
                                np.interp(distance, line["x"], line[name]),
                                rtol=0.03)

    def test_cells_need_not_be_square(self):
        assert_allclose(self.plane_wave([240, 160], [3, 4]), self.plane_wave([1000], [1]), rtol=0.02)

    def test_a_body_drifts_with_the_gas_unstressed_and_whole(self):
        velocity = [1000, 600]
        for shape in (box([0.01, 0.01], [0.03, 0.03]), sphere([0.02, 0.02], 0.01)):
            run = self.run_case({
                "grid": {"lower": [0, 0], "upper": [0.048, 0.048], "cells": [48, 48]},
                "boundaries": walls("periodic"),
                "time": {"end": 0.1 / math.hypot(*velocity)},
                "materials": {"air": AIR, "copper": ELASTIC_COPPER},
                "regions": {"air": {"material": "air", "velocity": velocity, **STILL_AIR},
                            "body": {"material": "copper", "velocity": velocity, **shape}},
            })
            self.assertLess(abs(drift(run, "copper")), 0.005)
            # The body starts unstressed, so it rings about the pressure of the air.
            self.assertLess(np.max(np.abs(run.fields().composite("stress_xx"))), 4e5)

    def test_two_fluids_have_the_exact_star_state(self):
        water = {"model": "euler", "eos": {"type": "stiffened_gas", "gamma": 4.4, "p_inf": 6e8}}
        line = self.run_case({
            "grid": {"lower": [0], "upper": [1], "cells": [1000]},
            "time": {"end": 2.2e-4},
            "materials": {"water": water, "air": ideal_gas(1.4)},
            "regions": {"air": {"material": "air", "density": 50, "pressure": 1e5},
                        "water": {"material": "water", "density": 1000, "pressure": 1e9, **box([0], [0.7])}},
        }).line()
        for (left, right), density in (((0.5, 0.79), 804.445), ((0.815, 0.824), 288.168)):
            within = (line["x"] > left) & (line["x"] < right)
            assert_allclose(line["density"][within], density, rtol=0.01)
            assert_allclose(line["velocity_x"][within], 482.61, rtol=0.01)
            assert_allclose(line["pressure"][within], 14.1905e6, rtol=0.02)

    def measure_fan_error(self):
        run = self.run_case({
            "grid": {"lower": [-0.5], "upper": [1.5], "cells": [800]},
            "time": {"end": 0.2},
            "materials": {"gas": ideal_gas(1.4)},
            "regions": {"gas": {"material": "gas", "density": 1, "pressure": 1, **box([-0.5], [0])}},
        })
        line = run.line()
        sound = np.clip((5 - line["x"] / 0.2 / math.sqrt(1.4)) / 6, 0, 1)
        self.assertLess(abs(drift(run, "gas")), 0.005)
        return np.mean(np.abs(np.nan_to_num(line["density"]) - sound**5))

    def test_a_gas_expands_into_vacuum_along_the_exact_fan(self):
        assert_known_miss(self.measure_fan_error(), aim=1e-3, measured=1.2e-3)

    def test_a_puff_of_gas_in_vacuum_keeps_to_its_escape_speed(self):
        run = self.run_case({
            "grid": {"lower": [0, 0], "upper": [0.02, 0.02], "cells": [48, 48]},
            "time": {"end": 6e-6},
            "materials": {"air": AIR},
            "regions": {"puff": {"material": "air", **STILL_AIR, **sphere([0.009, 0.008], 0.004)}},
        })
        fields = run.fields()
        escape_speed = 5 * math.sqrt(1.4 * 1e5 / 1.2)
        self.assertLess(np.nanmax(np.hypot(fields.composite("velocity_x"), fields.composite("velocity_y"))),
                        1.2 * escape_speed)
        self.assertLess(abs(drift(run, "air")), 0.02)

    def test_a_liquid_leaves_a_void_behind_a_retreating_wall(self):
        line = self.run_case({
            "grid": {"lower": [-0.01], "upper": [0.01], "cells": [200]},
            "time": {"end": 5e-6},
            "materials": {"water": {"library": "water"}, "copper": ELASTIC_COPPER},
            "regions": {"water": {"material": "water", "density": 1000, "pressure": 1e5},
                        "wall": {"material": "copper", "velocity": [200], **box([0], [0.01])}},
        }).line()
        self.assertEqual(np.sum(line["material"] == "vacuum"), 10)
        self.assertLess(np.nanmax(np.abs(line["pressure"])), 2e5)

    def test_air_fills_the_gap_between_parting_bodies(self):
        run = self.run_case({
            "grid": {"lower": [0, 0], "upper": [0.032, 0.016], "cells": [64, 32]},
            "time": {"end": 4e-5},
            "materials": {"air": AIR, "left": ELASTIC_COPPER, "right": ELASTIC_COPPER},
            "regions": {"air": {"material": "air", **STILL_AIR},
                        "left": {"material": "left", "velocity": [-60, 0],
                                 **box([0.01, 0.005], [0.016, 0.011])},
                        "right": {"material": "right", "velocity": [60, 0],
                                  **box([0.016, 0.005], [0.022, 0.011])}},
            "contacts": {"pair": {"between": ["left", "right"], "condition": "separate"}},
        })
        fields = run.fields()
        self.assertEqual(fields.materials[int(fields.sample("material", [0.016, 0.008]).item())], "air")
        self.assertFalse(np.any(fields.composite("material") < 0))

    def test_results_do_not_depend_on_the_rank_count(self):
        # The plates meet on the boundary between two tiles, and eight ranks outnumber the base level's tiles.
        case = {
            "grid": {"lower": [0, 0], "upper": [0.016, 0.016], "cells": [32, 32], "geometry": "axisymmetric",
                     "refinement": [2, 2], "tile": 16},
            "time": {"end": 1.2e-6},
            "materials": {"air": AIR, "rod": COPPER, "plate": ALUMINIUM},
            "regions": {"air": {"material": "air", **STILL_AIR},
                        "plate": {"material": "plate", **box([0, 0.005], [0.008, 0.008])},
                        "rod": {"material": "rod", "velocity": [0, -900], **box([0, 0.008], [0.002, 0.016])}},
            "output": {"gauges": {"plate": {"position": [0.001, 0.007]},
                                  "air": {"position": [0.015, 0.015]}}},
        }
        alone = self.run_case(case)
        for ranks in (2, 3, 8):
            shared = self.run_case(case, ranks=ranks)
            assert_same_fields(alone, shared)
            self.assertEqual(alone.summary["materials"], shared.summary["materials"])
            self.assertEqual(alone.summary["cell_updates"], shared.summary["cell_updates"])
            self.assertEqual((alone.folder / "gauges.csv").read_text(),
                             (shared.folder / "gauges.csv").read_text())
        self.assertGreater(shared.summary["migrated_tiles"], 0)
