"""Contacts, loads and files of `coupling.method = cut_cell`."""

import math

import numpy as np
from cut_cell_harness import CutCellTest
from numpy.testing import assert_allclose
from validation import boundaries, rigid_bodies
from validation.cases import box, grid, sphere, walls
from validation.elasticity import ALUMINIUM
from validation.measures import cell_volumes

ELASTIC = {"library": "elastic_aluminium"}


class Mechanics(CutCellTest):
    def test_a_free_square_keeps_its_rate_of_spin(self):
        gauge = self.run_case({
            "grid": grid([-1.4, -1.4], [1.4, 1.4], 0.1), "time": {"end": 2 * math.pi / 100},
            "materials": {"square": ELASTIC}, "output": {"gauges": {"particle": {"position": [0.4, 0]}}},
            "regions": {"square": {"material": "square", "velocity": ["-100*y", "100*x"],
                                   **box([-0.7, -0.7], [0.7, 0.7])}}}).gauges["particle"]
        assert_allclose([gauge["x"][-1], gauge["y"][-1]], [0.4, 0], atol=0.02)
        self.assertAlmostEqual(gauge["velocity_y"][-1] / gauge["x"][-1], 100, delta=2)

    def test_friction_holds_a_block_on_a_slope_or_slows_it_by_coulombs_law(self):
        slope, end = math.radians(20), 0.1
        for friction in (0.6, 0.2):
            run = self.run_case({
                "grid": grid([0, -0.04], [0.3, 0.1], 0.01), "time": {"end": end},
                "forces": {"gravity": [9.81 * math.sin(slope), -9.81 * math.cos(slope)]},
                "materials": {"block": {**ELASTIC, "eos": {"c0": 200, "b0": 100}},
                              "ramp": {"model": "rigid"}},
                "regions": {"ramp": {"material": "ramp", **box([-1, -1], [1, 0])},
                            "block": {"material": "block", **box([0.05, 0], [0.2, 0.05])}},
                "contacts": {"foot": {"between": ["block", "ramp"], "friction": friction}},
                "output": {"gauges": {"centre": {"position": [0.125, 0.025]}}}})
            expected = 0.5 * 9.81 * max(math.sin(slope) - friction * math.cos(slope), 0) * end**2
            self.assertAlmostEqual(run.gauges["centre"]["x"][-1] - 0.125, expected, delta=1e-4)
            weight = 9.81 * math.cos(slope) * run.summary["materials"]["block"]["final_mass"]
            self.assertAlmostEqual(run.loads["block"]["force_y"].mean() / weight, 1, delta=0.02)
            self.assertLess(max(run.summary["balance"].values()), 1e-9)

    def test_a_rod_keeps_its_flat_end_across_a_gap(self):
        self.assertTrue(0.9 < boundaries.restitution(self.run_case(boundaries.dropped_bar(2)), 1) < 1)

    def test_a_beam_welded_at_an_angle_has_its_frequency(self):
        period, exact = rigid_bodies.clamped_beam_period(self.lab, 4, math.radians(20))
        self.assertAlmostEqual(period / exact, 1, delta=0.03)

    def test_a_pressure_follows_the_surface_that_it_pushes(self):
        pressure, end, thickness = 1e8, 6e-5, 0.005
        for dimensions in (1, 2):
            run = self.run_case({
                "grid": grid([0] * dimensions, [0.03, 0.008][:dimensions], 1e-3), "time": {"end": end},
                "boundaries": {"load": {"face": "x_lower", "type": "pressure", "pressure": pressure},
                               **walls("periodic", "y" * (dimensions - 1))},
                "materials": {"plate": ELASTIC},
                "regions": {"plate": {"material": "plate",
                                      **box([0, -1][:dimensions], [thickness, 1][:dimensions])}}})
            plate = run.summary["materials"]["plate"]
            self.assertAlmostEqual(plate["final_mass"] / plate["initial_mass"], 1, delta=1e-12)
            speed = plate["final_momentum"][0] / plate["final_mass"]
            self.assertAlmostEqual(speed * ALUMINIUM.density * thickness / (pressure * end), 1, delta=1e-6)

    def test_a_rigid_piston_drives_an_elastic_wave(self):
        line = self.run_case({
            "grid": grid([0], [0.1], 5e-4), "time": {"end": 1e-5},
            "materials": {"bar": ELASTIC, "piston": {"model": "rigid", "velocity": [10]}},
            "regions": {"bar": {"material": "bar", **box([0.0122], [1])},
                        "piston": {"material": "piston", **box([0.005], [0.0121])}}}, "time.end=2e-5").line()
        behind = (line["x"] > 0.015) & (line["x"] < 0.06)
        assert_allclose(line["stress_xx"][behind], -ALUMINIUM.density * ALUMINIUM.wave_speed * 10, rtol=0.01)

    def test_a_scab_leaves_at_the_same_speed_in_any_frame(self):
        def measure_scab_speed(frame_speed):
            copper = {"library": "copper", "failure": {"type": "spall", "strength": 1.2e9}}
            line = self.run_case({
                "grid": grid([-0.006], [0.01], 4e-5), "time": {"end": 4e-6},
                "materials": {"flyer": copper, "plate": copper},
                "regions": {"flyer": {"material": "flyer", "velocity": [85 + frame_speed],
                                      **box([-0.002], [0])},
                            "plate": {"material": "plate", "velocity": [frame_speed],
                                      **box([0], [0.004])}}}).line()
            return line["velocity_x"][line["material"] == "plate"][-45:].mean() - frame_speed

        self.assertAlmostEqual(measure_scab_speed(-400) / measure_scab_speed(0), 1, delta=0.05)
        self.assertGreater(measure_scab_speed(0), 0.7 * 85)


class Files(CutCellTest):
    CASE = {
        "grid": {**grid([0, 0], [0.04, 0.032], 2e-3), "refinement": [2], "tile": 8},
        "boundaries": {**walls("periodic", "y"),
                       "load": {"face": "x_upper", "type": "pressure", "pressure": "1e14*t"}},
        "time": {"end": 1e-5}, "forces": {"gravity": [1e5, 0]},
        "materials": {"ball": {"library": "copper"}, "paddle": {"model": "rigid", "velocity": [100, 400]},
                      "plate": {"library": "aluminium", "failure": {"type": "spall", "strength": 5e8}}},
        "regions": {"plate": {"material": "plate", **box([0.03, -1], [1, 1])},
                    "ball": {"material": "ball", "velocity": [1500, 900], **sphere([0.022, 0.026], 0.005)},
                    "paddle": {"material": "paddle", **box([0.024, 0.006], [0.03, 0.012])}},
        "contacts": {"impact": {"between": ["ball", "plate"], "friction": 0.3}},
        "output": {"interval": 3e-6, "checkpoint_interval": 4e-6, "extremes": True,
                   "gauges": {"ball": {"position": [0.022, 0.026]},
                              "fixed": {"position": [0.034, 0.03], "moving": False}}}}

    def test_ranks_threads_and_a_restart_change_no_bit(self):
        self.assert_reproducible(self.CASE, restart_steps=(37, 38))

    def test_output_changes_no_result(self):
        quiet = self.run_case(self.CASE, "output.interval=1", "output.checkpoint_interval=1")
        self.assertTrue(self.read_results(quiet) == self.read_results(self.run_case(self.CASE)))

    def test_fields_show_exact_fractions_and_a_move_of_part_of_a_cell(self):
        for geometry, dimensions, volume in [("cartesian", 2, math.pi * 8**2),
                                             ("axisymmetric", 2, 4 / 3 * math.pi * 8**3),
                                             ("cartesian", 3, 4 / 3 * math.pi * 8**3)]:
            centre = np.array([11.3 * (geometry == "cartesian"), 11.6, 12.2])[:dimensions]
            fields = self.run_case({
                "grid": grid([0] * dimensions, [24] * dimensions, 1, geometry=geometry),
                "time": {"end": 1e-3}, "materials": {"ball": ELASTIC},
                "regions": {"ball": {"material": "ball", "velocity": [0, 100, 0],
                                     **sphere(centre.tolist(), 8)}}}).fields()
            filled_volume = np.sum(fields.composite("fill_0") * cell_volumes(fields))
            self.assertAlmostEqual(filled_volume / volume, 1, delta=1e-4)
            centre[1] += 0.1
            points = np.meshgrid(*map(fields.centres, range(dimensions)), indexing="ij")
            distance = np.sqrt(sum((x - middle) ** 2 for x, middle in zip(points, centre))) - 8
            error = np.abs(fields.composite("level_set_0") - np.clip(distance, -6, 6))
            self.assertLess(error[np.abs(distance) < 1].max(), 0.08)
            self.assertLess(error.max(), 0.4)

    def test_a_restart_cannot_change_the_method(self):
        self.run_case(self.CASE, output="first")
        done = self.ghostwave("run", self.write_case(self.CASE), "--restart", "first", "--output", "second",
                              "--set", "coupling.method=level_set", status=2)
        self.assertIn("coupling.method", done.stderr)
