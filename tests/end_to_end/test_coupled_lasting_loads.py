"""Interfaces under loads that last. tools/validate runs the same cases for longer, and in 3D."""

import numpy as np

from harness import CASES, ProgramTest, assert_known_miss
from materials import AIR, ALUMINIUM, STILL_AIR, growth, sphere
from validation import interface_order, lasting_loads
from validation.rigid_bodies import welded_case


def disc_in_air():
    """It flies along y = 0, on a grid whose coordinates are exact in binary."""
    return {"grid": {"lower": [0, -32], "upper": [64, 32], "cells": [64, 64]},
            "time": {"end": 1, "max_steps": 200},
            "materials": {"air": AIR, "metal": ALUMINIUM},
            "regions": {"air": {"material": "air", **STILL_AIR},
                        "disc": {"material": "metal", "velocity": [600, 0], **sphere([24, 0], 9.7)}}}


class LastingLoads(ProgramTest):
    def test_a_sealed_pipe_holds_lames_pressure(self):
        (pressure,), exact = lasting_loads.vessel_pressures(self.lab, "slice", [2e-3])
        self.assertAlmostEqual(pressure / exact, 1, delta=0.02)

    def test_a_round_pipe_on_a_cartesian_grid_holds_its_pressure(self):
        (pressure,), exact = lasting_loads.vessel_pressures(self.lab, "pipe", [2e-3])
        self.assertAlmostEqual(pressure / exact, 1, delta=0.02)

    def test_a_small_sphere_does_not_leak(self):
        (early, late), _ = lasting_loads.vessel_pressures(self.lab, "sphere", [5e-4, 8e-4], inner=0.006)
        self.assertAlmostEqual(late / early, 1, delta=0.01)

    def test_a_ripple_on_a_stretched_strip_does_not_grow(self):
        for slope in (0, 0.5):
            self.assertLess(growth(self.run_case(lasting_loads.strip_case(1.05, 2.5e-3, slope))), 1)

    def test_a_cantilever_does_not_creep(self):
        first, last, exact = lasting_loads.cantilever_sag(self.lab, 4, 4)
        self.assertLess(last, first)  # The swing is damped, so the first mean is a little high.
        self.assertGreater(last, exact)  # Four cells are a little soft.

    def test_the_root_of_a_welded_beam_does_no_work(self):
        case, _ = welded_case(4, 0.35)
        for clamp in (case["materials"]["clamp"], {"library": "steel"}):
            case["materials"]["clamp"] = clamp
            self.assertLess(growth(self.run_case(case, "time.end=3e-4", "boundaries.x_lower=fixed")), 1)

    def test_a_wall_that_yields_does_not_ignite_the_gas_behind_it(self):
        # A piston at the rod's 45 m/s warms the gas by 16 K, and its echo by as much again.
        fields = self.run_case(CASES / "fuel_tank.xml", "time.end=2.5e-4").fields()
        fuel = fields.composite("material") == fields.materials.index("fuel")
        self.assertLess(fields.composite("temperature")[fuel].max(), 294 + 32)

    def test_noise_dies_away_about_an_inclusion(self):
        for inside in ("water", "slip"):
            self.assertLess(growth(self.run_case(lasting_loads.inclusion_case(inside, 2, 1000))), 0.5)

    def test_noise_dies_away_about_a_welded_ball(self):
        octant = ("grid.lower={0, 0, 0}", "grid.cells={14, 14, 14}", "regions.ball.radius=8.6 mm")
        self.assertLess(growth(self.run_case(lasting_loads.inclusion_case("weld", 3, 800), *octant)), 0.5)

    def test_a_thin_beam_keeps_ringing_at_its_own_period(self):
        kept, period, exact = lasting_loads.beam_ringing(self.lab, 8)
        assert_known_miss(kept - 1, aim=0, measured=0.011)
        self.assertAlmostEqual(period / exact, 1, delta=0.02)
        kept, period, exact = lasting_loads.beam_ringing(self.lab, 4)
        self.assertTrue(0.75 < kept < 1)
        assert_known_miss(abs(period / exact - 1), aim=0.02, measured=0.04)

    def test_a_disc_keeps_spinning(self):
        for kept in lasting_loads.spin_kept(self.lab, sphere([0, 0], 0.03), turns=0.25):
            self.assertAlmostEqual(kept, 1, delta=0.005)

    def test_a_bubble_collapses_as_keller_and_miksis_say(self):
        self.assertAlmostEqual(lasting_loads.least_bubble_radius(self.lab) / 0.321e-3, 1, delta=0.05)

    def test_the_order_through_an_interface_is_two(self):
        lab = self.lab
        self.assertGreater(interface_order.order([interface_order.plane_error(lab, n) for n in (400, 800)]),
                           1.8)
        self.assertGreater(interface_order.order([interface_order.free_disc_error(lab, n)
                                                  for n in (12, 24, 48)]), 1.8)

    def test_mirror_images_stay_so_on_any_tiles(self):
        fields = self.run_case(disc_in_air()).fields()
        retiled = self.run_case(disc_in_air(), "grid.tile=16").fields()
        # The metal's pressure is a small difference of large numbers, so its density stands for it.
        in_air = fields.composite("material") == 0
        for name, counted in (("density", 1), ("velocity_x", 1), ("pressure", in_air), ("level_set_1", 1)):
            values = fields.composite(name) * counted
            for same in (values[:, ::-1], retiled.composite(name) * counted):
                np.testing.assert_allclose(same, values, rtol=0, atol=1e-10 * np.abs(values).max())
