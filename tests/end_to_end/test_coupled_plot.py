"""Pictures and the report, in 1D, axial symmetry and 3D."""

import unittest
from html.parser import HTMLParser
from itertools import combinations

import numpy as np
from harness import CASES, ProgramTest  # First, as it puts the package on the path.
from ghostwave.plot import curves
from ghostwave.plot.maps import field_map, material_colours
from ghostwave.plot.planes import Plane, windows_for
from ghostwave.plot.preview import initial_geometry
from ghostwave.plot.quantities import DENSITY, PRESSURE, VON_MISES, spelt
from ghostwave.plot.scales import scales_for
from ghostwave.plot.style import house_style, rendered
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image
from small_cases import blast, shock_tube


class Report(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags, self.links, self.captions, self.text = [], [], [], []
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]
        self.captions += [value for name, value in attributes if name == "alt"]

    def handle_data(self, data):
        self.text.append(data)


def legend_of(figure):
    return [text.get_text().strip() for text in figure.legends[0].get_texts()]


def ticks_of(axes):
    rendered(axes.figure)
    return [float(label.get_text().replace("−", "-")) for label in axes.get_yticklabels()]


def cube(gauges, lines=()):
    """What `check --preview` sends for two regions of one gas, sliced through the centre."""
    planes = [{"axes": axes, "lower": [0, 0], "upper": [1, 1], "depth": 0.5, "regions": [[0, 0], [1, 1]]}
              for axes in ([0, 1], [0, 2], [1, 2])]
    return {"name": "cube", "dimensions": 3, "axisymmetric": False, "materials": ["gas"], "solid": [False],
            "region_materials": [0, 0], "region_names": ["low", "high"],
            "planes": planes, "lines": list(lines),
            "gauges": [{"name": name, "position": position} for name, position in gauges.items()]}


class PlotTest(ProgramTest):
    def plot(self, run, stderr="", ranks=1):
        self.assertRegex(self.ghostwave("plot", run.folder, ranks=ranks).stderr, rf"\A{stderr}\Z")
        report = Report(run.folder / "report.html")
        self.assertEqual([link for link in report.links if not link.startswith(("data:", "#"))], [])
        for file in run.folder.glob("pictures/*.png"):
            self.assertGreater(len(self.colours(file)), 100, file.name)
        return report

    def colours(self, file):
        with Image.open(file) as image:
            return image.getcolors(1 << 16)

    def test_a_tube_with_awkward_names(self):
        material = "<script>alert(1)</script> $x^$ 水 गेज \U0010fffd"  # No font has the last.
        run = self.run_case(shock_tube(material, "_$\\a$"), "output.interval=0.1", output="-a; $(b)")
        report = self.plot(run, stderr="warning: no installed font has .*\n", ranks=2)
        self.assertIn(material, report.text)
        self.assertEqual(report.tags.count("script"), 1)
        self.assertLessEqual({"profiles with the exact solution", "x-t diagram of density", "gauge histories",
                              "profiles, frame 3", "mass, energy and momentum"}, set(report.captions))

    def test_a_tube_with_reflections_and_many_gauges(self):
        case = shock_tube() | {"boundaries": {"x_upper": "reflective"}, "time": {"end": 0.4}}
        case["output"] = {"gauges": {f"g{index}": {"position": [0.05 * index + 0.1]} for index in range(17)}}
        run = self.run_case(case, "output.interval=1")
        report = self.plot(run)
        self.assertIn("profiles", report.captions)
        self.assertIn("would leave out the waves from a reflective boundary", "".join(report.text))
        self.assertEqual(report.captions.count("gauge histories"), 2)

        gauges = dict(list(run.gauges.items())[:16])
        figure = curves.gauge_histories(gauges)
        self.assertEqual(legend_of(figure), list(gauges))
        self.assertEqual(len({(line.get_color(), line.get_linestyle()) for line in figure.axes[0].lines}), 16)

    def test_a_state_at_rest(self):
        run = self.run_case(CASES / "rod_on_plate.xml", "grid.cells={24, 48}", "time.max_steps=0")
        plane = Plane(run.fields(), *windows_for(run.fields()))
        np.testing.assert_array_equal(np.isfinite(VON_MISES.of(plane)), plane("material") > 0)
        air_bar = field_map([plane], DENSITY, scales_for(DENSITY, [plane], run.fields().materials)).axes[-1]
        np.testing.assert_allclose(ticks_of(air_bar), plane("density").min(), rtol=0.1)
        self.assertEqual(curves.gauge_histories(run.gauges).axes[0].lines[0].get_marker(), "o")

    def test_round_off_looks_flat(self):
        drift = np.array([1, 1 + 4e-16])
        table = {"time": np.array([0, 1]), "mass": drift, "energy": drift}
        table |= {f"momentum_{axis}": drift - 1 for axis in "xyz"}
        figure = curves.conservation({"gas": table}, "/m")
        for axes in figure.axes:
            self.assertLess(np.ptp(axes.lines[0].get_ydata()), 1e-3 * np.ptp(axes.get_ylim()))
        self.assertEqual(figure.axes[2].get_title(), "x momentum (N·s/m)")

    def test_a_letter_from_another_font(self):
        def drawn(names):
            with house_style(names):
                figure = Figure((1, 1))
                figure.text(0.5, 0.5, "𝒜")  # Matplotlib's own STIX has it, and DejaVu Sans does not.
                return rendered(figure).tobytes()

        self.assertNotEqual(drawn(["𝒜"]), drawn([]))

    def test_probes_and_regions_in_a_preview(self):
        close = {f"station {index}": [0.2, 0.2 + 0.005 * index, 0.5] for index in range(6)}
        line = {"name": "across", "from": [0, 0.8, 0.8], "to": [1, 0.8, 0.8]}
        figure = initial_geometry(cube(close | {"aside": [0.25, 0.25, 0.25]}, [line]))
        rendered(figure)
        self.assertEqual([[text.get_text() for text in axes.texts] for axes in figure.axes],
                         [[*close, "across"], ["across"], ["across"]])
        for one, other in combinations(map(Text.get_window_extent, figure.axes[0].texts), 2):
            self.assertFalse(one.overlaps(other))
        self.assertEqual(legend_of(figure), ["gas: low", "gas: high", "gauge", "line, projected",
                                             "gauges on no slice:", "aside (0.25 m, 0.25 m, 0.25 m)"])
        first, second = figure.axes[0].images[0].get_array()[0]
        self.assertGreater(np.abs(first - second).max(), 0.1)

    def test_an_impact_in_air(self):
        run = self.run_case(CASES / "rod_on_plate.xml", "grid.cells={24, 48}", "time.end=3e-6",
                            "output.interval=1")
        report = self.plot(run)
        self.assertLessEqual({"pressure", "von Mises stress", "numerical schlieren", "materials and tiles",
                              "line axis"}, set(report.captions))
        self.assertIn("Time by phase", report.text)

        plane = Plane(run.fields(), *windows_for(run.fields()))
        np.testing.assert_array_equal(plane("density"), plane("density")[::-1])
        metal, air = scales_for(PRESSURE, [plane], run.fields().materials)
        self.assertEqual((metal.materials, air.materials), ([1, 2], [0]))
        self.assertGreater(metal.norm.vmax * metal.unit.size, 10 * air.norm.vmax * air.unit.size)

    def test_slices_of_an_unfinished_run(self):
        run = self.run_case(blast(3))
        (run.folder / "summary.json").unlink()
        self.assertIn("unfinished", self.plot(run).text)
        np.testing.assert_allclose([window.depth for window in windows_for(run.fields())], 0.3, atol=0.02)
        refusal = self.ghostwave("plot", run.folder, "--through", "1mm,0,0", status=2).stderr
        self.assertIn("--through needs three numbers in metres", refusal)

    def test_preview(self):
        self.ghostwave("check", CASES / "rod_on_plate.xml", "--preview")
        colours = self.colours(self.folder / "rod_on_plate_preview.png")
        air, plate, rod = (sum(area for area, colour in colours if np.allclose(colour, 255 * tint, atol=1.5))
                           for tint in material_colours(3, light=[0])[:3])
        self.assertAlmostEqual((plate + rod) / (air + plate + rod), (20 * 6 + 4 * 20) / (24 * 48), delta=0.01)

    def test_a_folder_without_results(self):
        self.assertIn("no ghostwave results", self.ghostwave("plot", ".", status=2).stderr)

    def test_units(self):
        self.assertEqual([spelt(2.5e-6, "s"), spelt(0.2, "s"), spelt(-3e9, "Pa"), spelt(8930, "kg/m³")],
                         ["2.5 µs", "0.2 s", "-3 GPa", "8930 kg/m³"])


if __name__ == "__main__":
    unittest.main()
