"""A shock in air bends a steel panel, against Giordano and others' measurement of 2005."""

import math

import numpy as np
from ghostwave import Run

from .cases import Case, box, library, walls
from .lab import Lab
from .pictures import draw_map

MM = 1e-3
HEIGHT = 50 * MM
YOUNG, POISSON, DENSITY = 220e9, 0.3, 7600


def panel(cells: int) -> Case:
    """With so many cells through its 1 mm. The shock starts 5 mm before it."""
    steel = {"type": "hugoniot", "density": DENSITY, "s": 1.5, "gruneisen": 2,
             "c0": math.sqrt(YOUNG / (3 * (1 - 2 * POISSON) * DENSITY)),
             "shear_modulus": YOUNG / (2 * (1 + POISSON))}
    base = 8 * MM / cells
    return {"grid": {"lower": [-104 * MM, 0], "upper": [251 * MM, 65 * MM], "tile": 16,
                     "cells": [round(355 * MM / base), round(65 * MM / base)], "refinement": [2, 4],
                     "refinement_threshold": 1},
            "boundaries": {**walls("reflective"), "x_lower": "far_field", "y_lower": "fixed"},
            "time": {"end": 1.75e-3},
            "materials": {**library("air"), "steel": {"model": "solid", "eos": steel}},
            "regions": {"air": {"material": "air", "density": 1.2, "pressure": 101e3},
                        "shocked": {"material": "air", "density": 1.63, "pressure": 155.7e3,
                                    "velocity": [109.6, 0], **box([-1, -1], [-5 * MM, 1])},
                        "panel": {"material": "steel", **box([0, -1], [MM, HEIGHT])}},
            "output": {"interval": 5e-4, "gauges": {"tip": {"position": [0.5 * MM, HEIGHT - 0.25 * MM]}}}}


def first_peak(run: Run) -> float:
    return float(np.max(run.gauges["tip"]["x"]) - 0.5 * MM)


def beam_peak(run: Run) -> float:
    """The same for the first mode of Euler and Bernoulli's beam, with the run's force spread evenly on it."""
    frequency = 3.516 / HEIGHT**2 * MM * math.sqrt(YOUNG / (1 - POISSON**2) / (12 * DENSITY))
    participation = 1.566
    time, force = run.loads["steel"]["time"], run.loads["steel"]["force_x"]
    phase = np.exp(1j * frequency * time)
    response = phase * np.cumsum(force * np.diff(time, prepend=0) / phase)  # Duhamel's integral.
    return float(participation * response.imag.max() / (DENSITY * MM * HEIGHT * frequency))


def shocked_panel(lab: Lab) -> None:
    """A shock on a steel panel, with six cells through it."""
    run = lab.run(panel(6))
    lab.compare("the first peak of the tip", first_peak(run), 6.2 * MM, 0.15, "mm",
                note="Measured to 0.4 mm.")
    lab.report("beam theory, under our load", beam_peak(run), "mm", independent=6.2 * MM)
    with lab.picture("shocked_panel", 2) as (flow, history):
        draw_map(flow, run.fields(3), "pressure", vmin=1e-4, vmax=2.4e-4)
        tip = run.gauges["tip"]
        history.plot(1e3 * tip["time"], 1e3 * tip["x"] - 0.5, linewidth=1, label="ghostwave")
        history.axhspan(5.8, 6.6, color="0.9", label="measured peak")
        history.set(xlabel="time (ms)", ylabel="deflection of the tip (mm)")
        history.legend(frameon=False, fontsize="small")


STUDIES = [shocked_panel]
