"""Loads that last for thousands of steps: vessels, strips, beams, spinning bodies and bubbles."""

import math

import numpy as np
from ghostwave import Fields

from .cases import NOISE, STILL_AIR, Case, box, grid, library, sphere, walls
from .elasticity import ALUMINIUM, STEEL, water_modulus
from .lab import Lab
from .measures import crossings, enclosed_volume, growth

MM = 1e-3


def vessel_pressures(lab: Lab, shape: str, times: list[float],
                     inner: float | None = None) -> tuple[list[float], float]:
    """The mean pressure of water, sealed in four cells of steel at 10 MPa, before each time, and Lamé's."""
    dimensions = 3 if shape == "sphere" else 2
    inner = inner or (12 * MM if shape == "sphere" else 20 * MM)
    outer = inner + 4 * MM
    origin = [0] * dimensions
    case: Case = {"grid": grid(origin, [outer + 4 * MM] * dimensions, MM),
                  "boundaries": {f"{axis}_lower": "reflective" for axis in "xyz"[:dimensions]}}
    wall, bore = sphere(origin, outer), sphere(origin, inner)
    if shape == "slice":
        case = {"grid": grid(origin, [28 * MM, 4 * MM], MM, geometry="axisymmetric"),
                "boundaries": walls("reflective", "y")}
        wall, bore = box(origin, [outer, 4 * MM]), box(origin, [inner, 4 * MM])
    gauge = lab.run({
        **case, "time": {"end": times[-1]}, "materials": library("water", "steel"),
        "regions": {"wall": {"material": "steel", **wall},
                    "bore": {"material": "water", "density": 1000, "pressure": 1e7, **bore}},
        "output": {"gauges": {"inside": {"position": [5 * MM, MM, MM][:dimensions], "moving": "false"}}},
    }).gauges["inside"]
    means = [float(gauge["pressure"][(gauge["time"] > time - 4e-4) & (gauge["time"] <= time)].mean())
             for time in times]
    return means, 1e7 / (1 + water_modulus(1e7) * STEEL.swelling(inner, outer, dimensions))


def sealed_vessels(lab: Lab) -> None:
    """Water sealed in steel, four cells thick."""
    for shape, name in [("slice", "a pipe in axial symmetry"), ("pipe", "a pipe on a Cartesian grid")]:
        (early, late), exact = vessel_pressures(lab, shape, [2e-3, 10e-3])
        lab.compare(f"{name}: pressure at 2 ms", early, exact, 0.02, "MPa", note="Lamé.")
        lab.compare(f"{name}: pressure at 10 ms", late, exact, 0.05, "MPa", note="Lamé.")


def sealed_sphere(lab: Lab) -> None:
    """Water sealed in a steel sphere, four cells thick, in 3D."""
    (early, late), exact = vessel_pressures(lab, "sphere", [2e-3, 10e-3])
    lab.compare("pressure at 2 ms", early, exact, 0.02, "MPa", note="Lamé.")
    lab.compare("pressure at 10 ms", late, exact, 0.05, "MPa", note="Lamé.")


def strip_case(stretch: float, end: float, slope: float = 0, soft: bool = False, wet: bool = False) -> Case:
    """An endless strip in tension, with a ripple. A `soft` one is like rubber; a `wet` one has water on one
    side and air on the other."""
    solid: Case = {"library": "elastic_aluminium"}
    thinning = stretch ** (2 * ALUMINIUM.shear_modulus / ALUMINIUM.longitudinal_modulus - 1)
    if soft:
        solid["eos"], thinning = {"density": 1100, "c0": 1000, "b0": 100}, stretch ** -0.98
    along = np.array([1, slope, 0]) / math.hypot(1, slope)
    across = np.array([-along[1], along[0], 0])
    deformation = stretch * np.outer(along, along) + thinning * np.outer(across, across) + np.diag([0, 0, 1])
    ripple = "1e-2 * (sin(pi*x/0.016) + sin(3*pi*x/0.008))"
    height = f"((y - {slope}*x) / 0.016 - rint((y - {slope}*x) / 0.016)) * 0.016"
    case: Case = {
        "grid": grid([0, -8 * MM], [32 * MM, 8 * MM], MM),
        "boundaries": walls("periodic", "xy" if slope else "x"),
        "time": {"end": end}, "materials": {"solid": solid}, "regions": {}}
    if wet:
        case["boundaries"] |= walls("reflective", "y")
        case["materials"] |= library("air", "water")
        case["regions"] = {"air": {"material": "air", **STILL_AIR},
                           "water": {"material": "water", "density": 1000, "pressure": 1e5,
                                     **box([-1, -1], [1, 0])}}
    shape = {"shape": "formula", "inside": f"abs({height}) < 0.004"} if slope else box([-1, -4.16 * MM],
                                                                                       [1, 4.08 * MM])
    case["regions"]["strip"] = {"material": "solid", "deformation": list(deformation.flat), **shape,
                                "velocity": [f"{part} * {ripple}" for part in across[:2]]}
    return case


def stretched_strips(lab: Lab) -> None:
    """A ripple on a stretched strip, after 5 ms."""
    for name, case in [("1%", strip_case(1.01, 5e-3)), ("5%", strip_case(1.05, 5e-3)),
                       ("20%, like rubber", strip_case(1.2, 5e-3, soft=True)),
                       ("5%, at 27° to the grid", strip_case(1.05, 5e-3, slope=0.5)),
                       ("5%, between water and air", strip_case(1.05, 5e-3, wet=True))]:
        lab.bound(f"growth at {name}", growth(lab.run(case)), high=1)


def inclusion_case(inside: str, dimensions: int, steps: int) -> Case:
    """Noise about a ball of nine cells' radius: of water in aluminium, or of aluminium with a contact
    condition in a solid six times as dense."""
    case: Case = {"grid": grid([-14 * MM] * dimensions, [14 * MM] * dimensions, MM),
                  "boundaries": walls("reflective", "xyz"[:dimensions]),
                  "time": {"end": 1, "max_steps": steps},
                  "materials": {"block": {"library": "elastic_aluminium"}, "ball": {"library": "water"}}}
    state: Case = {"density": 1000, "pressure": 0}
    if inside != "water":
        state = {}
        case["materials"] = {"block": {"library": "elastic_aluminium",
                                       "eos": {"density": 6 * ALUMINIUM.density}},
                             "ball": {"library": "elastic_aluminium"}}
        case["contacts"] = {"joint": {"between": ["block", "ball"], "condition": inside}}
    case["regions"] = {"block": {"material": "block", **NOISE},
                       "ball": {"material": "ball", **NOISE, **state, **sphere([0] * dimensions, 9 * MM)}}
    return case


def noisy_inclusions(lab: Lab) -> None:
    """Noise at a curved interface, after 5,000 steps."""
    for inside, dimensions in [("water", 2), ("slip", 2), ("slip", 3), ("weld", 3)]:
        kind = "of water" if inside == "water" else f"with `{inside}` in a denser solid"
        lab.bound(f"growth about a {'disc' if dimensions == 2 else 'sphere'} {kind}",
                  growth(lab.run(inclusion_case(inside, dimensions, 5000))), high=1)


def beam_ringing(lab: Lab, cells: int) -> tuple[float, float, float]:
    """Half of a free beam, 20 mm by 2 mm, in its first mode: its amplitude after 2.5 periods over the first,
    then its period and that of Timoshenko's theory, to first order in the thickness."""
    k, thickness = 236.5, 2 * MM  # k L = 4.730 for a free beam.
    gyration = thickness / math.sqrt(12)
    slender = 2 * math.pi / (k**2 * gyration * math.sqrt(ALUMINIUM.plate_modulus / ALUMINIUM.density))
    # Rayleigh's quotient on the slender mode: rotary inertia, then shear with the coefficient 5/6.
    excess = (49.48 + 12.30 * ALUMINIUM.plate_modulus / (5 / 6 * ALUMINIUM.shear_modulus)) * (gyration
                                                                                              / 0.02) ** 2
    period = slender * math.sqrt(1 + excess)
    gauge = lab.run({
        "grid": grid([0, -2 * MM], [12 * MM, 2 * MM], thickness / cells),
        "boundaries": {"x_lower": "reflective"},
        "time": {"end": 2.7 * period}, "materials": library("elastic_aluminium"),
        "regions": {"beam": {"material": "elastic_aluminium", **box([0, -MM], [10 * MM, MM]),
                             "velocity": [f"-y*{k}*(sin({k}*x)/0.713306 + sinh({k}*x)/5.36899)",
                                          f"-cos({k}*x)/0.713306 + cosh({k}*x)/5.36899"]}},
        "output": {"gauges": {"mid": {"position": [0, 0]}}},
    }).gauges["mid"]
    time, amplitude = gauge["time"], np.abs(gauge["velocity_y"] / gauge["velocity_y"][0])
    return (float(amplitude[time > 2.3 * period].max()),
            2 * float(np.diff(crossings(time, gauge["velocity_y"], 0)).mean()), period)


def ringing_beam(lab: Lab) -> None:
    """A free beam, ten times as long as it is thick."""
    for cells, least in [(8, 0.95), (4, 0.75)]:
        kept, period, exact = beam_ringing(lab, cells)
        lab.bound(f"{cells} cells thick: amplitude after 2.5 periods", kept, least, 1, "%")
        lab.compare(f"{cells} cells thick: period", period, exact, 0.02, "µs", note="Timoshenko.")


def cantilever_sag(lab: Lab, cells: int, periods: int) -> tuple[float, float, float]:
    """A clamped beam, 40 mm by 4 mm, swings under its own sudden weight. Returns the mean sag of its tip in
    the first period and in the last, and Timoshenko's."""
    length, thickness, gravity = 40 * MM, 4 * MM, 1e3
    stiffness = ALUMINIUM.plate_modulus * thickness**2 / (12 * ALUMINIUM.density)
    period = 2 * math.pi * (length / 1.875104) ** 2 / math.sqrt(stiffness)
    place = length - thickness / 2
    exact = gravity * (place**2 * (6 * length**2 - 4 * length * place + place**2) / (24 * stiffness)
                       + place * (length - place / 2) * ALUMINIUM.density / (5 / 6 * ALUMINIUM.shear_modulus))
    gauge = lab.run({
        "grid": grid([0, -6 * MM], [44 * MM, 6 * MM], thickness / cells), "boundaries": {"x_lower": "fixed"},
        "time": {"end": (periods + 0.5) * period}, "forces": {"gravity": [0, -gravity]},
        "materials": library("elastic_aluminium"),
        "regions": {"beam": {"material": "elastic_aluminium",
                             **box([-1, -thickness / 2], [length, thickness / 2])}},
        "output": {"gauges": {"tip": {"position": [place, 0]}}},
    }).gauges["tip"]
    time = gauge["time"]
    first, last = (-float(gauge["y"][(time >= start) & (time < start + period)].mean())
                   for start in (0, time[-1] - period))
    return first, last, exact


def sagging_cantilever(lab: Lab) -> None:
    """A cantilever, ten times as long as it is thick, swings under its own weight for ten periods."""
    (first, last, exact), (coarse_first, coarse_last, _) = (cantilever_sag(lab, n, 10) for n in (8, 4))
    lab.compare("8 cells thick: mean sag in the last period", (last, coarse_last), exact, 0.05, "µm",
                note="Timoshenko.")
    lab.report("that over the first period's", (last / first, coarse_last / coarse_first))


def spin_kept(lab: Lab, shape: Case, turns: float) -> tuple[float, float]:
    """What a steel body that spins at 10,000 rad/s keeps of its kinetic energy and its angular momentum."""
    run = lab.run({"grid": grid([-36 * MM] * 2, [36 * MM] * 2, MM),
                   "time": {"end": turns * 2 * math.pi / 1e4},
                   "materials": library("steel"),
                   "regions": {"body": {"material": "steel", "velocity": ["-1e4*y", "1e4*x"], **shape}}})

    def held(fields: Fields) -> tuple[float, float]:
        """The totals that a rigid body of these cells' mean spin would have, as whole cells come and go."""
        x, y = fields.centres(0)[:, None], fields.centres(1)[None, :]
        density, u, v = (fields.composite(name) for name in ("density", "velocity_x", "velocity_y"))
        spin = np.nansum(density * (x * v - y * u)) / np.nansum(density * (x * x + y * y))
        moment = np.sum(fields.composite("fill_0") * (x * x + y * y)) / np.sum(fields.composite("fill_0"))
        return float(moment * spin**2), float(moment * spin)

    first, last = held(run.fields(0)), held(run.fields())
    return last[0] / first[0], last[1] / first[1]


def vortex_core_kept(lab: Lab, turns: float) -> float:
    """A core of 12 cells' radius, with its own level set, in a uniformly dense vortex at Mach 0.4."""
    swirl = "0.5 * exp(0.5 * (1 - x^2 - y^2))"
    state = {"density": 1, "pressure": "1.25 - 0.125 * exp(1 - x^2 - y^2)",
             "velocity": [f"-y * {swirl}", f"x * {swirl}"]}
    gas = {"model": "euler", "eos": {"type": "ideal_gas", "gamma": 1.4}}
    run = lab.run({"grid": grid([-5, -5], [5, 5], 1 / 12), "boundaries": walls("periodic"),
                   "time": {"end": turns * 4 * math.pi}, "materials": {"outer": gas, "core": gas},
                   "regions": {"outer": {"material": "outer", **state},
                               "core": {"material": "core", **state, **sphere([0, 0], 1)}}})
    return enclosed_volume(run.fields(), "core") / enclosed_volume(run.fields(0), "core")


def spinning_bodies(lab: Lab) -> None:
    """Steel that spins at 300 m/s for a whole turn, and a vortex for two."""
    for name, shape, least in [("a disc of 30 cells' radius", sphere([0, 0], 30 * MM), 0.98),
                               ("a bar of 60 by 10 cells", box([-30 * MM, -5 * MM], [30 * MM, 5 * MM]),
                                0.95)]:
        for quantity, kept in zip(("energy of spin", "angular momentum"), spin_kept(lab, shape, 1)):
            lab.bound(f"{name}: {quantity}", kept, low=least, unit="%")
    lab.compare("the area of a vortex's core", vortex_core_kept(lab, 2), 1, 0.01, "%")


def least_bubble_radius(lab: Lab) -> float:
    """An air bubble of 1 mm and 16 cells' radius, at 1 MPa, collapses in water at 10 MPa."""
    run = lab.run({
        "grid": grid([0, 0], [32 * MM] * 2, MM / 4, geometry="axisymmetric", refinement=[2, 2]),
        "boundaries": {"y_lower": "reflective"}, "time": {"end": 12e-6}, "materials": library("water", "air"),
        "regions": {"water": {"material": "water", "density": 1000,
                              "pressure": "1e7 - 9e6 * min(1, 0.001 / sqrt(x^2 + y^2))"},
                    "bubble": {"material": "air", "density": 12, "pressure": 1e6, **sphere([0, 0], MM)}},
        "output": {"interval": 2e-7}})
    half = min(enclosed_volume(run.fields(index), "air") for index in range(-15, 0))
    return float((1.5 * half / math.pi) ** (1 / 3))


def collapsing_bubble(lab: Lab) -> None:
    """An air bubble collapses in water."""
    lab.compare("least radius", least_bubble_radius(lab), 0.321 * MM, 0.05, "mm", note="Keller and Miksis.")


STUDIES = [sealed_vessels, sealed_sphere, stretched_strips, noisy_inclusions, ringing_beam,
           sagging_cantilever, spinning_bodies, collapsing_bubble]
