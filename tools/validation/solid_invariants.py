"""What must hold for solids of any shape, material and contact, in 2D, axial symmetry and 3D."""

import math
import random
from collections.abc import Callable

import numpy as np
from ghostwave import Fields

from .cases import Case, sphere
from .elasticity import ALUMINIUM
from .lab import Lab
from .random_solids import (CELL, CONDITIONS, GEOMETRIES, METALS, STRESSES, choose_contacts,
                            count_dimensions, get_cell_weights, make_cluster, make_faces, make_grid,
                            measure_peak)

ELASTIC: Case = {"library": "elastic_aluminium"}
VELOCITIES = [f"velocity_{axis}" for axis in "xyz"]


def count_cells(geometry: str) -> int:
    return 14 if geometry == "3d" else 28


def measure_flight_stress(lab: Lab, seed: int, geometry: str) -> float:
    """The largest stress in bodies that touch, and fly 100 cells together."""
    generator = random.Random(seed)
    case = make_cluster(generator, geometry, count_cells(geometry), METALS)
    velocity = np.array([generator.gauss(0, 1) for _ in range(count_dimensions(geometry))])
    velocity[0] *= geometry != "axisymmetric"
    speed = generator.uniform(500, 3000)
    for region in case["regions"].values():
        region["velocity"] = (speed * velocity / np.linalg.norm(velocity)).tolist()
    end = 100 * CELL / speed
    return measure_peak(lab.run(case | {"boundaries": make_faces(geometry, "periodic"), "time": {"end": end},
                                        "output": {"interval": end / 4}}), STRESSES)


def measure_hydrostatic_speed(lab: Lab, seed: int, geometry: str) -> float:
    """The largest speed in 1,000 steps, in an inclusion and its matrix at a pressure of 220 MPa."""
    generator = random.Random(seed)
    size = count_cells(geometry) * CELL
    centre = [generator.uniform(0.2, 0.6) * size for _ in range(count_dimensions(geometry))]
    compressed = {"deformation": (0.999 * np.eye(3)).ravel().tolist()}
    return measure_peak(lab.run({
        "grid": make_grid(geometry, count_cells(geometry)),
        "boundaries": make_faces(geometry, "reflective"),
        "materials": {"matrix": ELASTIC, "inclusion": ELASTIC}, "time": {"end": 1, "max_steps": 1000},
        "regions": {"matrix": {"material": "matrix", **compressed},
                    "inclusion": {"material": "inclusion", **compressed,
                                  **sphere(centre, generator.uniform(0.25, 0.35) * size)}},
        "contacts": choose_contacts(generator, ["matrix", "inclusion"])}), VELOCITIES)


def sum_mechanical_energy(fields: Fields) -> float:
    """Kinetic and linear elastic energy, in arbitrary units."""
    stress = np.array([fields.composite(name) for name in STRESSES])
    mean = stress[:3].mean(axis=0)
    deviator_squared = ((stress[:3] - mean) ** 2).sum(axis=0) + 2 * (stress[3:] ** 2).sum(axis=0)
    shear = ALUMINIUM.shear_modulus
    bulk = ALUMINIUM.longitudinal_modulus - 4 / 3 * shear
    energy = (0.5 * ALUMINIUM.density * sum(fields.composite(name) ** 2 for name in VELOCITIES)
              + mean**2 / (2 * bulk) + deviator_squared / (4 * shear))
    fill = sum(fields.composite(f"fill_{index}") for index in range(len(fields.materials)))
    return float(np.nansum(get_cell_weights(fields) * fill * energy))


def measure_energy_growth(lab: Lab, seed: int, geometry: str, step_count: int) -> float:
    """The largest mechanical energy of vibrating bodies at ten later times, over the first."""
    generator = random.Random(seed)
    case = make_cluster(generator, geometry, count_cells(geometry), ["elastic_aluminium"])
    waves = [f"0.01 * sin({generator.uniform(200, 500)}*x + {generator.uniform(200, 500)}*y"
             f" + {generator.uniform(200, 500)}*z + {generator.uniform(0, 6)})" for _ in range(3)]
    for region in case["regions"].values():
        region["velocity"] = waves
    end = step_count * 0.8 * CELL / math.sqrt(ALUMINIUM.longitudinal_modulus / ALUMINIUM.density)
    run = lab.run(case | {"boundaries": make_faces(geometry, "periodic"), "time": {"end": end},
                          "output": {"interval": end / 10}})
    energies = [sum_mechanical_energy(run.fields(index)) for index in range(len(run.field_files))]
    return max(energies[1:]) / energies[0]


def make_shrink_fit(seed: int, geometry: str, step_count: int) -> Case:
    """A core in a wall of four cells, at rest in Lamé's state: a cylinder in the plane, and else a sphere."""
    generator = random.Random(seed)
    inner = generator.uniform(5, 7) * CELL
    outer = inner + 4 * CELL
    pressure = generator.uniform(1e7, 5e7)
    rank = 2 if geometry == "plane" else 3
    shear = ALUMINIUM.shear_modulus
    stiffness = rank * (ALUMINIUM.longitudinal_modulus - 2 * shear) + 2 * shear
    # The wall's displacement is a r + b r^(1 - rank).
    b = pressure / (2 * shear * (rank - 1) * (inner**-rank - outer**-rank))
    a = 2 * shear * (rank - 1) * b / (stiffness * outer**rank)
    radius = "max(sqrt(x^2 + y^2 + z^2), 1e-3)"
    wall, core = [], []
    for row in range(3):
        for column in range(3):
            is_strained = max(row, column) < rank
            diagonal = f"{int(row == column)} * (1 + {int(is_strained)} * ({a} + {b} / {radius}^{rank}))"
            product = f"{'xyz'[row]} * {'xyz'[column]}"
            wall.append(f"{diagonal} - {is_strained * rank * b} * {product} / {radius}^{rank + 2}")
            core.append((row == column) * (1 - is_strained * pressure / stiffness))
    origin = [0] * count_dimensions(geometry)
    return {"grid": make_grid(geometry, 12), "boundaries": make_faces(geometry, "reflective"),
            "materials": {"core": ELASTIC, "wall": ELASTIC}, "time": {"end": 1, "max_steps": step_count},
            "regions": {"wall": {"material": "wall", "deformation": wall, **sphere(origin, outer)},
                        "core": {"material": "core", "deformation": core, **sphere(origin, inner)}},
            "contacts": {"fit": {"between": ["core", "wall"], **CONDITIONS[seed % len(CONDITIONS)]}},
            "output": {"gauges": {"core": {"position": [2 * CELL] * len(origin)}}}}


def measure_fit_error(lab: Lab, seed: int, geometry: str, step_count: int) -> float:
    """The largest relative change of the core's pressure, after the first tenth of the steps."""
    pressure = lab.run(make_shrink_fit(seed, geometry, step_count)).gauges["core"]["pressure"]
    return float(np.abs(pressure[step_count // 10:] / pressure[0] - 1).max())


def measure_transferred_speed(lab: Lab, seed: int, geometry: str, boost: float = 0, shift: float = 0,
                              angle: float = 0, cfl: float = 0.8, refinement: int = 1) -> float:
    """The speed that a ball of five cells' radius gives to another, over its own.

    They move along y, rotated by `angle`.
    """
    generator = random.Random(seed)
    dimensions = count_dimensions(geometry)
    speed, radius = generator.uniform(300, 600), 5 * CELL
    along = np.array([math.sin(angle), math.cos(angle), 0])[:dimensions]
    middle = np.full(dimensions, (14 + shift) * CELL)
    middle[0] *= geometry != "axisymmetric"
    names = ["striker", "target"]
    regions = {name: {"material": name, "velocity": ((boost + own * speed) * along).tolist(),
                      **sphere((middle + side * 1.02 * radius * along).tolist(), radius)}
               for name, side, own in zip(names, (-1, 1), (1, 0))}
    run = lab.run({
        "grid": make_grid(geometry, 28) | {"cells": [28 * refinement] * dimensions},
        "boundaries": make_faces(geometry, "periodic"), "time": {"end": 8e-6, "cfl": cfl},
        "regions": regions,
        "materials": {name: {"library": generator.choice(METALS)} for name in names},
        "contacts": {"impact": {"between": names, **generator.choice(CONDITIONS[2:])}}})
    target = run.summary["materials"]["target"]
    final_speed = np.dot(target["final_momentum"][:dimensions], along) / target["final_mass"]
    return float((final_speed - boost) / speed)


def measure_frame_dependence(lab: Lab, seed: int, geometry: str) -> tuple[float, float]:
    """The largest change of that speed under a boost, a shift, a rotation or half the CFL number.

    Then its discretisation error, which at first order is twice its change on twice the cells.
    """
    base = measure_transferred_speed(lab, seed, geometry)
    variants: list[Case] = [{"boost": 700}, {"shift": 0.37}, {"cfl": 0.4}]
    if geometry != "axisymmetric":
        variants.append({"angle": 0.5})
    change = max(abs(measure_transferred_speed(lab, seed, geometry, **variant) / base - 1)
                 for variant in variants)
    return change, 2 * abs(measure_transferred_speed(lab, seed, geometry, refinement=2) / base - 1)


def solid_invariants(lab: Lab) -> None:
    """Invariants of random solids."""
    for geometry in GEOMETRIES:
        seeds = range(2 if geometry == "3d" else 8)

        def find_worst(measure: Callable[..., float], *arguments: int) -> float:
            return max(measure(lab, seed, geometry, *arguments) for seed in seeds)

        lab.bound(f"{geometry}: stress in 100 cells of flight", find_worst(measure_flight_stress),
                  high=1e3, note="In Pa.")
        lab.bound(f"{geometry}: speed under a uniform pressure", find_worst(measure_hydrostatic_speed),
                  high=1e-8, unit="m/s")
        lab.bound(f"{geometry}: mechanical energy in 10,000 steps", find_worst(measure_energy_growth, 10_000),
                  high=1, unit="%")
        lab.bound(f"{geometry}: change of a shrink fit in 100,000 steps",
                  find_worst(measure_fit_error, 100_000), high=0.02, unit="%")
        for seed in seeds[:2]:
            change, error = measure_frame_dependence(lab, seed, geometry)
            lab.bound(f"{geometry}: change of impact {seed} with the frame", change, high=error,
                      unit="%", note="The limit is its discretisation error.")


STUDIES = [solid_invariants]
