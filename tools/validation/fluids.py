"""Fluids on their own: shock tubes, a blast, detonations and a shocked cylinder."""

import json
import math

import numpy as np
from ghostwave import Fields, Run, Table, read_table
from ghostwave.fields import Array

from .lab import Lab
from .measures import both, crossings, median_between

C4_SPEED = 8118.0


def front(fields: Fields, pressure: float) -> float:
    """The furthest point of a 1D run at which the pressure passes a level."""
    return float(crossings(fields.centres(0), fields.composite("pressure"), pressure)[-1])


def front_path(run: Run, pressure: float) -> tuple[Array, Array]:
    """The time and place of the front in each output after the first."""
    outputs = [Fields(file) for file in run.field_files[1:]]
    return np.array([one.time for one in outputs]), np.array([front(one, pressure) for one in outputs])


def fitted_speed(times: Array, places: Array, start: float, end: float) -> float:
    within = (times >= start * (1 - 1e-9)) & (times <= end * (1 + 1e-9))
    return float(np.polyfit(times[within], places[within], 1)[0])


def shock_tubes(lab: Lab) -> None:
    """Shock tubes."""
    # The published star pressure and velocity, then each plateau's density and the range of x that it covers.
    tubes: dict[str, tuple[float, float, list[tuple[float, float, float]]]] = {
        "toro_blast": (460.894, 19.5975, [(0.575062, 0.45, 0.7), (5.99924, 0.755, 0.775)]),
        "jwl_tube": (4.40710, 1.69524, [(0.888077, 50, 66), (3.78128, 73, 76.5)]),
        "water_air": (14.1905e6, 482.61, [(804.445, 0.5, 0.78), (288.168, 0.819, 0.825)]),
    }
    with lab.picture("shock_tubes", columns=4, height=2.3) as panels:
        for axes, case in zip(panels, ["sod", *tubes]):
            runs, exact = lab.run_twice(case), lab.exact(case)
            axes.plot(runs[0].line()["x"], runs[0].line()["density"], ".", markersize=2)
            axes.plot(exact["x"], exact["density"], color="black", linewidth=0.7)
            axes.set(title=case, xlabel="x", ylabel="density")
            if case == "sod":
                error = float(np.mean(np.abs(runs[0].line()["density"] - exact["density"])))
                lab.bound("sod: mean density error", error, high=1.42e-3,
                          note="The limit is Athena++'s error.")
                continue

            def level(name: str, low: float, high: float) -> tuple[float, float]:
                return both(lambda run: median_between(run.line(), name, "x", low, high), runs)

            pressure, velocity, plateaus = tubes[case]
            lab.compare(f"{case}: star pressure", level("pressure", *plateaus[1][1:]), pressure, 0.01,
                        "MPa" if pressure > 1e6 else "")
            lab.compare(f"{case}: star velocity", level("velocity_x", *plateaus[0][1:]), velocity, 0.01)
            for side, (density, low, high) in zip(("left", "right"), plateaus):
                lab.compare(f"{case}: {side} star density", level("density", low, high), density, 0.01)

    runs = lab.run("toro_rarefactions", scale=40), lab.run("toro_rarefactions", scale=20)
    for name, published in (("pressure", 0.00189387), ("density", 0.0218521)):
        fine, coarse = (median_between(run.line(), name, "x", 0.45, 0.55) for run in runs)
        lab.compare(f"toro_rarefactions: star {name}", (fine, coarse), published, 0.01,
                    note="On 16,000 cells. On 400 the star state holds less mass than one cell starts with.")


def sedov(lab: Lab) -> None:
    """Sedov's blast in axial symmetry."""
    runs = lab.run_twice("sedov")
    for name in runs[0].lines:

        def radius(run: Run) -> float:
            line = run.line(name)
            return float(crossings(np.hypot(line["x"], line["y"]), line["density"], 2)[-1])

        lab.compare(f"shock radius on the {name}", both(radius, runs), 1, 0.02)


def c4_detonation(lab: Lab) -> None:
    """C4: Hugoniots and the steady detonation."""
    lab.folder.mkdir(parents=True, exist_ok=True)
    files = {name: lab.folder / f"c4_{name}.csv" for name in ("hugoniots", "profile")}
    options = tuple(word for name, file in files.items() for word in (f"--{name}", str(file)))
    theory = json.loads(lab.output("detonation", "c4_slab", options=options))
    curves, profile = read_table(files["hugoniots"]), read_table(files["profile"])
    lab.compare("Chapman-Jouguet pressure", theory["cj_pressure"], 27.11e9, 0.001, "GPa", paper=27.5e9,
                note="At 1590 kg/m³; at 1601 it is 27.67 GPa.")
    lab.compare("von Neumann pressure", theory["vn_pressure"], 32.26e9, 0.001, "GPa", paper=31.2e9,
                note="The paper's value does not follow from its parameters.")

    runs: dict[float, Run] = {scale: lab.run("c4_slab", scale=scale) for scale in (0.25, 0.5, 1, 2)}
    speeds = both(lambda run: fitted_speed(*front_path(run, 1e10), 5e-6, 7e-6), (runs[1], runs[0.5]))
    lab.compare("speed of the front", speeds, C4_SPEED, 0.01, "m/s")

    def peak(run: Run) -> float:
        """The peak wavers as the front crosses a cell, so this is a mean over the last outputs."""
        return float(np.mean([run.fields(index).composite("pressure").max() for index in range(-5, 0)]))

    def behind(run: Run) -> Array:
        return np.asarray(front(run.fields(), 1e10) - run.line()["x"])

    def error(run: Run) -> float:
        zone = (behind(run) > 0) & (behind(run) < 1e-3)
        expected = np.interp(behind(run)[zone], profile["distance"], profile["pressure"])
        return float(np.mean(np.abs(run.line()["pressure"][zone] - expected)))

    for scale in (0.5, 1):
        peaks = both(peak, (runs[scale], runs[scale / 2]))
        lab.bound(f"peak pressure, {1920 * scale:.0f} cells", peaks, peaks[1], theory["vn_pressure"], "GPa",
                  note="It must rise toward von Neumann's.")
    lab.compare("peak pressure, 3840 cells", both(peak, (runs[2], runs[1])), theory["vn_pressure"], 0.01,
                "GPa", note="It has stopped rising, to within its wavering.")
    for scale in (1, 2):
        errors = both(error, (runs[scale], runs[scale / 2]))
        lab.bound(f"mean error against the ZND pressure, {1920 * scale} cells", errors, high=errors[1],
                  unit="GPa", note="Over the first millimetre; it must fall.")

    with lab.picture("c4_detonation", columns=2) as (left, right):
        for name in ("reactant", "products"):
            rows = curves["material"] == name
            left.plot(1590 / curves["density"][rows], curves["pressure"][rows] / 1e9, label=name)
        left.plot([1, 0.6], [0, 0.4 * 1590 * theory["speed"] ** 2 / 1e9], "k:", label="Rayleigh line")
        left.set(xlabel="relative volume", ylabel="pressure (GPa)")
        for scale in (0.25, 1, 2):
            right.plot(-1e3 * behind(runs[scale]), runs[scale].line()["pressure"] / 1e9, ".", markersize=3,
                       label=f"{1920 * scale:.0f} cells")
        right.plot(-1e3 * profile["distance"], profile["pressure"] / 1e9, "k", linewidth=0.8, label="ZND")
        right.set(xlim=(-2, 0.1), ylim=(24, 33), xlabel="from the front (mm)", ylabel="pressure (GPa)")
        for axes in (left, right):
            axes.legend(frameon=False, fontsize="small")


def c4_pop_plot(lab: Lab) -> None:
    """C4: the Pop-plot."""

    def run_distance(piston: float, length: float, scale: float) -> float:
        """How much C4 the front has crossed when its speed first reaches 90% of the steady detonation's."""
        end = length / C4_SPEED * 1.1
        run = lab.run("c4_pop_plot", f"regions.slab.velocity={{{-piston}}}", f"grid.upper={{{length}}}",
                      f"time.end={end}", f"output.interval={end / 50}", scale=scale)
        times, places = front_path(run, 1e9)
        depths = places + piston * times
        reached = crossings(0.5 * (depths[2:] + depths[:-2]),
                            (depths[2:] - depths[:-2]) / (times[2:] - times[:-2]), 0.9 * C4_SPEED)
        return float(next(iter(reached), math.nan))

    def input_pressure(piston: float) -> float:
        curves = read_table(file)
        inert: Table = {name: column[curves["material"] == "reactant"] for name, column in curves.items()}
        return float(np.interp(piston, inert["velocity_x"], inert["pressure"]))

    lab.folder.mkdir(parents=True, exist_ok=True)
    file = lab.folder / "c4_hugoniots.csv"
    lab.output("detonation", "c4_pop_plot", options=("--hugoniots", str(file)))
    points = []
    for piston, length in ((400, 0.06), (500, 0.04), (600, 0.03), (800, 0.02), (1000, 0.014)):
        fine, coarse = run_distance(piston, length, 2), run_distance(piston, length, 1)
        points.append((input_pressure(piston) / 1e9, 1e3 * fine, 1e3 * coarse))
        lab.bound(f"run distance at {points[-1][0]:.2f} GPa", (fine, coarse), coarse / 1.05, coarse * 1.05,
                  "mm", note="Within 5% of the coarser grid's. The paper's points are only in a figure.")
    with lab.picture("c4_pop_plot") as (axes,):
        pressures, fines, coarses = zip(*points)
        axes.loglog(pressures, fines, "o-", label="2400 cells")
        axes.loglog(pressures, coarses, "kx", label="1200 cells")
        axes.set(xlabel="input pressure (GPa)", ylabel="run distance (mm)")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("{x:g}")
        axes.legend(frameon=False, fontsize="small")


def gas_detonation(lab: Lab) -> None:
    """The one-step gas detonation."""
    with lab.picture("gas_detonation") as (axes,):
        for overdrive, rate, shock in ((1.8, 145.689, 75.7855), (1.6, 231.161, 67.3548)):
            chemistry = f"materials.gas.reaction.rate={rate}"
            theory = json.loads(lab.output("detonation", "gas_detonation", chemistry,
                                           options=("--overdrive", str(overdrive))))
            frame = 1 - theory["speed"]
            run = lab.run("gas_detonation", chemistry, f"regions.unburnt.velocity={{{frame}}}",
                          f"regions.burnt.velocity={{{frame + theory['burnt_velocity']}}}",
                          f"regions.burnt.density={theory['burnt_density']}",
                          f"regions.burnt.pressure={theory['burnt_pressure']}")
            outputs = [Fields(file) for file in run.field_files]
            times = np.array([one.time for one in outputs])
            peaks = np.array([one.composite("pressure").max() for one in outputs])
            axes.plot(times, peaks, linewidth=1, label=f"overdrive {overdrive}")
            late = peaks[times > 75]
            swing = float(np.ptp(late) / shock)
            if overdrive == 1.8:
                lab.compare("overdrive 1.8: shock pressure", float(late.mean()), shock, 0.01)
                lab.bound("overdrive 1.8: swing of that pressure", swing, high=0.05, unit="%", note="Steady.")
            else:
                lab.bound("overdrive 1.6: swing of the shock pressure", swing, low=0.3, unit="%",
                          note="It pulsates.")
                lab.report("overdrive 1.6: peak pressure", float(late.max()))
        axes.set(xlabel="time", ylabel="shock pressure", ylim=(50, 120))
        axes.legend(frameon=False, fontsize="small", ncols=2)


def helium_cylinder(lab: Lab) -> None:
    """A shock through a helium cylinder."""
    runs = lab.run_twice("helium_cylinder", "output.interval=1e-5")
    arrival = 12e-6

    def speed(run: Run, face: int, start: float, end: float) -> float:
        """Of the first or last point of the axis at which helium is half of the volume."""
        outputs = [one for one in map(Fields, run.field_files) if start <= one.time - arrival <= end]
        places = [crossings(one.centres(0), one.composite("inert_fraction")[:, 0], 0.5)[face]
                  for one in outputs]
        return float(np.polyfit([one.time for one in outputs], places, 1)[0])

    for name, face, start, end, measured in (("upstream face", 0, 10e-6, 52e-6, 170),
                                             ("downstream face", -1, 140e-6, 240e-6, 145),
                                             ("jet", 0, 140e-6, 240e-6, 230)):
        speeds = speed(runs[0], face, start, end), speed(runs[1], face, start, end)
        lab.compare(f"speed of the {name}", speeds, measured, 0.1, "m/s",
                    note=f"From {1e6 * start:.0f} to {1e6 * end:.0f} µs after the shock arrives.")
    with lab.picture("helium_cylinder", columns=2, height=1.6) as panels:
        for axes, index in zip(panels, (10, -1)):
            fields = runs[0].fields(index)
            axes.imshow(fields.composite("density").T, origin="lower", extent=(-50, 128, 0, 44.5))
            axes.set(xlabel="x (mm)", ylabel="y (mm)")
            axes.set_title(f"density at {1e6 * fields.time:.0f} µs", fontsize="medium")


STUDIES = [shock_tubes, sedov, c4_detonation, c4_pop_plot, gas_detonation, helium_cylinder]
