"""Gravity: matter that must stay at rest, and matter that must not."""

import math

import numpy as np
from ghostwave import Run

from .cases import Case, box, grid, library, walls
from .lab import Lab
from .measures import greatest_speed, outline
from .rigid_bodies import GAS, RIGID

G = 9.81
LEVEL = 0.2033
"""Of the water in the tank (m). It lies within a cell."""


def tank_case(wall: str, steps: int, tilt: float = 0) -> Case:
    """Water under air, on cells of 1 cm, in a tank of `steel`, a `rigid` one, or the `grid`'s own walls."""
    down = [math.sin(tilt), -math.cos(tilt)]
    depth = f"({down[0]} * x + {down[1]} * (y - {LEVEL}))"
    case: Case = {
        "grid": grid([-0.2, 0], [0.2, 0.32], 0.01), "boundaries": walls("reflective"),
        "forces": {"gravity": [G * part for part in down]},
        "time": {"end": 1e3, "max_steps": steps}, "materials": library("air", "water"),
        "regions": {"air": {"material": "air", "density": 1.2, "pressure": f"1e5 + 1.2 * {G} * {depth}"},
                    "water": {"material": "water", "density": 1000, "pressure": f"1e5 + 1000 * {G} * {depth}",
                              "shape": "half_space", "point": [0, LEVEL],
                              "normal": [-part for part in down]}}}
    if wall == "grid":
        return case
    case["materials"]["tank"] = RIGID if wall == "rigid" else {"library": wall}
    case["regions"] |= {
        "outside_left": {**case["regions"]["air"], **box([-1, -1], [-0.12, 1])},
        "outside_right": {**case["regions"]["air"], **box([0.12, -1], [1, 1])},
        "tank": {"material": "tank", "shape": "polygon",
                 "vertices": [-0.153, -0.1, 0.153, -0.1, 0.153, 0.262, 0.112, 0.262, 0.112, 0.044,
                              -0.112, 0.044, -0.112, 0.262, -0.153, 0.262]}}
    return case


def hydrostatic_error(run: Run, tilt: float = 0) -> float:
    """The worst in the cells full of water, over the greatest head. A cut cell shows its centroid's."""
    fields = run.fields()
    x, y = fields.centres(0)[:, None], fields.centres(1)[None, :]
    depth = math.sin(tilt) * x - math.cos(tilt) * (y - LEVEL)
    head = (1000 * G * depth)[wet := fields.composite(f"fill_{fields.materials.index('water')}") > 0.999]
    return float(np.abs(fields.composite("pressure")[wet] - 1e5 - head).max() / head.max())


def tank_at_rest(lab: Lab) -> None:
    """Water under air in a tank, after 20,000 steps."""
    for name, wall, tilt in [("steel", "steel", 0.0), ("rigid", "rigid", 0.0),
                             ("rigid, tilted by 15°", "rigid", 0.26)]:
        run = lab.run(tank_case(wall, 20_000, tilt))
        lab.bound(f"{name}: error of pressure, over the head", hydrostatic_error(run, tilt), high=0.005,
                  unit="%")
        lab.bound(f"{name}: greatest speed", 1e3 * greatest_speed(run.fields()), high=1, unit="mm/s")


def rayleigh_taylor_rate(lab: Lab, cells: int) -> tuple[float, float]:
    """The growth rate of a wave of unit length under gas three times as dense, and that of linear theory.

    The gases start in the growing mode, 0.002 high.
    """
    wave, height, atwood = 2 * math.pi, 0.002, 0.5
    rate = math.sqrt(atwood * wave * math.tanh(wave))
    surface = f"{height} * cos({wave} * x)"

    def state(density: float, side: int) -> Case:
        mode = f"{height * rate} * exp({-side * wave} * y)"
        return {"density": density,
                "pressure": f"50 - {density} * y + {side * density * rate / wave} * {mode} * cos({wave} * x)",
                "velocity": [f"{side} * {mode} * sin({wave} * x)", f"{mode} * cos({wave} * x)"]}

    run = lab.run({
        "grid": grid([0, -1], [0.5, 1], 1 / cells), "boundaries": walls("reflective"),
        "forces": {"gravity": [0, -1]}, "time": {"end": 1.5}, "materials": {"light": GAS, "heavy": GAS},
        "regions": {"light": {"material": "light", **state(1, -1)},
                    "heavy": {"material": "heavy", **state(3, 1), "shape": "formula",
                              "inside": f"y > {surface}"}},
        "output": {"interval": 0.5}})

    def amplitude(index: int) -> float:
        x, y = outline(run.fields(index), "heavy").T
        return float(np.linalg.lstsq(np.stack([np.cos(wave * x), np.ones_like(x)], 1), y, rcond=None)[0][0])

    return math.log(amplitude(-1) / amplitude(1)) / (run.fields().time - run.fields(1).time), rate


def rayleigh_taylor(lab: Lab) -> None:
    """A heavy gas lies on a light one, at an Atwood number of a half."""
    (fine, exact), (coarse, _) = (rayleigh_taylor_rate(lab, cells) for cells in (64, 32))
    lab.compare("growth rate, on 64 cells a wave", (fine, coarse), exact, 0.05, "1/s",
                note="Incompressible linear theory.")


STUDIES = [tank_at_rest, rayleigh_taylor]
