"""Steinberg and Guinan's strength, melting, and the library's solids."""

from xml.etree import ElementTree

import numpy as np
from harness import ProgramTest

RING = {"x_lower": "periodic", "x_upper": "periodic"}


def slab(library, end, regions, cells=200, **lists):
    return {"grid": {"lower": [-0.5], "upper": [0.5], "cells": [cells]}, "time": {"end": end},
            "materials": {"metal": {"library": library}},
            "regions": {name: {"material": "metal", **state} for name, state in regions.items()}, **lists}


def between(lower, upper, **state):
    return {"shape": "box", "lower": [lower], "upper": [upper], **state}


def squeezed(ratio):
    return list((np.eye(3) / ratio ** (1 / 3)).ravel())


def tantalum_factor(line):
    compression = line["density"] / 16690
    return 1 + 1.45e-11 * line["pressure"] / np.cbrt(compression) - 1.3e-4 * (line["temperature"] - 298)


class SteinbergGuinan(ProgramTest):
    def test_a_shear_wave_has_the_modulus_of_its_pressure_and_temperature(self):
        for state, low, high in [({"deformation": squeezed(1.25)}, 1.7, 2.1),
                                 ({"entropy": 330, "deformation": squeezed(0.95)}, 0.6, 0.7)]:
            with self.subTest(state):
                wave = {"all": {"velocity": [0, "cos(2*pi*x)", 0], **state}}
                line = self.run_case(slab("tantalum", 1e-4, wave, boundaries=RING)).line()
                factor = tantalum_factor(line).mean()
                self.assertTrue(low < factor < high, factor)
                phase = np.arccos(2 * np.mean(line["velocity_y"] * np.cos(2 * np.pi * line["x"])))
                modulus = line["density"].mean() * (phase / (2 * np.pi * 1e-4)) ** 2
                self.assertAlmostEqual(modulus / (69e9 * factor), 1, delta=2e-3)

    def test_metal_under_compression_is_on_its_yield_surface(self):
        for most in (1.1e9, 0.78e9):
            line = self.run_case(slab("tantalum", 2e-5, {"all": {"velocity": ["-1e4*x"]}}),
                                 f"materials.metal.plasticity.max_yield_stress={most}").line()
            inner = np.abs(line["x"]) < 0.1
            hardened = np.minimum(0.77e9 * (1 + 10 * line["plastic_strain"]) ** 0.1, most)
            expected = hardened * tantalum_factor(line)
            stress = line["stress_yy"] - line["stress_xx"]
            self.assertAlmostEqual(np.median((stress / expected)[inner]), 1, delta=2e-3)

    def test_senseless_parameters_are_refused(self):
        case = self.write_case(slab("tantalum", 0, {"all": {}}))
        for setting, cause in [("max_yield_stress=1 MPa", "below yield_stress"),
                               ("melt_temperature=200", "above T0"),
                               ("pressure_coefficient=1.45", "write the unit")]:
            done = self.ghostwave("check", case, "--set", "materials.metal.plasticity." + setting, status=2)
            self.assertIn(cause, done.stderr)


class Melting(ProgramTest):
    def test_a_melt_bears_no_shear_or_tension(self):
        for library, entropy in [("ofhc_copper", 700), ("tantalum", 400)]:
            with self.subTest(library):
                hot = {"entropy": entropy, "deformation": squeezed(0.75)}
                moving = {"all": {"velocity": ["100*sin(2*pi*x)", "cos(2*pi*x)", 0], **hot}}
                case = slab(library, 2e-4, moving, boundaries=RING)
                start, run = self.run_case(case, "time.end=0").line(), self.run_case(case)
                line = run.line()
                self.assertEqual(run.summary["repairs"], 0)
                for name in ("stress_xx", "stress_yy", "stress_xy"):
                    self.assertLess(np.nanmax(line[name]), 1)
                # Where it stretches, each particle keeps its velocity and its temperature.
                origin = np.linspace(-0.2, 0.2, 41)
                now = origin + 2e-4 * 100 * np.sin(2 * np.pi * origin)
                inside = line["material"] == "metal"
                for name, tolerance in [("velocity_x", 1), ("velocity_y", 0.01), ("temperature", 20)]:
                    np.testing.assert_allclose(np.interp(now, line["x"][inside], line[name][inside]),
                                               np.interp(origin, start["x"], start[name]), atol=tolerance)

    def test_compression_raises_the_melting_point_by_lindemanns_law(self):
        ratio = 1.2
        melting = 4340 * np.exp(2 * 1.3 * (1 - 1 / ratio)) * ratio ** (2 * (1.67 - 1.3 - 1 / 3))
        state = {"deformation": squeezed(ratio), "entropy": "385 + 40*x", "velocity": [0, "x", 0]}
        line = self.run_case(slab("tantalum", 3e-6, {"all": state})).line()
        molten = np.abs(line["stress_xy"]) < 1e-2
        self.assertAlmostEqual(line["temperature"][molten].min() / melting, 1, delta=3e-3)
        self.assertAlmostEqual(line["temperature"][~molten].max() / melting, 1, delta=3e-3)

    def test_plates_that_melt_on_release_fly_apart_freely(self):
        plates = {"left": between(-0.05, 0, velocity=[3500]), "right": between(0, 0.05, velocity=[-3500])}
        run = self.run_case(slab("ofhc_copper", 8e-5, plates, cells=1000))
        line = run.line()
        inside = line["material"] == "metal"
        self.assertEqual(run.summary["repairs"], 0)
        self.assertLess(line["stress_xx"][inside].max(), 1)
        spray = slice(*np.flatnonzero(inside)[[0, -1]])
        self.assertLess(run.fields().composite("fill_0")[spray].mean(), 0.4)
        self.assertGreater(line["temperature"][inside].min(), 1356)

    def test_a_ball_that_melts_on_a_plate_runs_through(self):
        for library, speed in [("steel", 9000), ("tantalum", 7000)]:
            case = {"grid": {"geometry": "axisymmetric", "lower": [0, -0.008], "upper": [0.009, 0.01],
                             "cells": [30, 60]},
                    "time": {"end": 1.5e-6, "max_steps": 300},
                    "materials": {"plate": {"library": library}, "ball": {"library": library}},
                    "regions": {"plate": {"material": "plate", "shape": "box", "lower": [0, 0],
                                          "upper": [1, 0.002]},
                                "ball": {"material": "ball", "shape": "sphere", "center": [0, -0.0035],
                                         "radius": 0.003, "velocity": [0, speed]}}}
            self.assertAlmostEqual(self.run_case(case).summary["time"] / 1.5e-6, 1)


class Library(ProgramTest):
    def show(self, name, *options):
        """An entry's values by list and key, and the rows of each curve."""
        xml, *tables = self.ghostwave("materials", name, *options).stdout.split("\n\n")
        values = {part.get("name"): {key.get("name"): key.get("value") for key in part}
                  for part in ElementTree.fromstring(xml)}
        return values, [np.genfromtxt(table.splitlines()[1:], names=True) for table in tables]

    def test_each_solid_has_the_hugoniot_of_its_parameters(self):
        listed = [row.split() for row in self.ghostwave("materials").stdout.splitlines()]
        names = [row[0] for row in listed if row[1:3] == ["solid", "hugoniot"]]
        self.assertIn("steel_4340", names)
        for name in names:
            with self.subTest(name):
                values, (shock, *_) = self.show(name)
                expected = float(values["eos"]["c0"]) + float(values["eos"]["s"]) * shock["particle_speed"]
                np.testing.assert_allclose(shock["shock_speed"], expected, rtol=1e-4)

    def test_stress_follows_johnson_and_cooks_formula_and_heats_the_metal(self):
        _, (_, *tests) = self.show("steel_4340", "--plot", "curves.png")
        self.assertTrue((self.folder / "curves.png").read_bytes().startswith(b"\x89PNG"))
        for rate, test in zip([1, 1e3, 1e6], tests, strict=True):
            expected = ((792e6 + 510e6 * test["plastic_strain"] ** 0.26) * (1 + 0.014 * np.log(rate))
                        * (1 - ((test["temperature"] - 298) / (1793 - 298)) ** 1.03))
            np.testing.assert_allclose(test["stress"], expected, rtol=2e-3)
            heating = np.trapz(test["stress"], test["strain"]) / (7830 * 477)
            self.assertAlmostEqual(np.ptp(test["temperature"]) / heating, 1, delta=0.05)

    def test_an_unknown_name_gets_the_nearest(self):
        self.assertIn("'tantalum'", self.ghostwave("materials", "tantallum", status=2).stderr)
