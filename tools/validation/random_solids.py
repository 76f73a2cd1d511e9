"""Seeded scenes of solid bodies, of random shapes, materials and contacts, and measures of their runs."""

import itertools
import math
import random
from collections.abc import Sequence

import numpy as np
from ghostwave import Fields, Run
from numpy.typing import NDArray

from .cases import Case, box, sphere, walls

CELL = 1e-3
GEOMETRIES = ("plane", "axisymmetric", "3d")
METALS = ("aluminium", "copper", "steel", "al_6061_t6", "tantalum")
CONDITIONS: tuple[Case, ...] = ({"condition": "weld"}, {"condition": "slip"}, {"condition": "separate"},
                                {"condition": "separate", "friction": 0.4})
STRESSES = [f"stress_{axes}" for axes in ("xx", "yy", "zz", "xy", "xz", "yz")]


def count_dimensions(geometry: str) -> int:
    return 3 if geometry == "3d" else 2


def make_grid(geometry: str, cell_count: int) -> Case:
    dimensions = count_dimensions(geometry)
    return {"lower": [0] * dimensions, "upper": [cell_count * CELL] * dimensions,
            "cells": [cell_count] * dimensions,
            "geometry": "axisymmetric" if geometry == "axisymmetric" else "cartesian"}


def make_faces(geometry: str, kind: str) -> Case:
    """The same boundary on every face that may have it."""
    if geometry != "axisymmetric":
        return walls(kind, "xyz"[:count_dimensions(geometry)])
    return walls(kind, "y") | ({} if kind == "periodic" else {"x_upper": kind})


def choose_shape(generator: random.Random, centre: Sequence[float], radius: float) -> Case:
    """A ball, a box or a bar at any angle, within `radius` of `centre`."""
    kind = generator.choice(["sphere", "box", "cylinder"])
    if kind == "sphere":
        return sphere(centre, generator.uniform(0.7, 1) * radius)
    if kind == "box":
        halves = [generator.uniform(0.7, 1) * radius / math.sqrt(len(centre)) for _ in centre]
        return box(np.subtract(centre, halves).tolist(), np.add(centre, halves).tolist())
    axis = np.array([generator.gauss(0, 1) for _ in centre])
    axis *= 0.85 * radius / np.linalg.norm(axis)
    return {"shape": "cylinder", "from": (centre - axis).tolist(), "to": (centre + axis).tolist(),
            "radius": 0.5 * radius}


def choose_contacts(generator: random.Random, names: Sequence[str]) -> Case:
    return {f"{first}_{second}": {"between": [first, second], **generator.choice(CONDITIONS)}
            for first, second in itertools.combinations(names, 2)}


def make_cluster(generator: random.Random, geometry: str, cell_count: int, libraries: Sequence[str]) -> Case:
    """Two or three bodies in the middle of the grid. Each cuts into those before it, so they touch."""
    size = cell_count * CELL
    names = [f"body_{index}" for index in range(generator.choice([2, 3]))]
    regions = {}
    for name in names:
        centre = [generator.uniform(0.38, 0.62) * size for _ in range(count_dimensions(geometry))]
        if geometry == "axisymmetric":
            centre[0] -= 0.3 * size
        regions[name] = {"material": name, **choose_shape(generator, centre, 0.25 * size)}
    return {"grid": make_grid(geometry, cell_count), "regions": regions,
            "materials": {name: {"library": generator.choice(libraries)} for name in names},
            "contacts": choose_contacts(generator, names)}


def make_impact(seed: int, geometry: str) -> Case:
    """Two or three bodies that meet at 0.1 to 12 km/s."""
    generator = random.Random(seed)
    cell_count = 20 if geometry == "3d" else 40
    size = cell_count * CELL
    speed = 10 ** generator.uniform(2, math.log10(12e3))
    names = [f"body_{index}" for index in range(generator.choice([2, 2, 3]))]
    faces = make_faces(geometry, generator.choice(["transmissive", "reflective", "wall", "periodic"]))
    case: Case = {"grid": make_grid(geometry, cell_count), "materials": {}, "regions": {},
                  "boundaries": faces, "contacts": choose_contacts(generator, names),
                  "time": {"end": min(size / speed, size / 1000)}}
    for name in names:
        case["materials"][name] = {"library": generator.choice(METALS)}
        if generator.random() < 0.7:
            case["materials"][name]["failure"] = {"type": "spall", "strength": generator.uniform(0.5e9, 3e9)}
        centre = [generator.uniform(0.25, 0.75) * size for _ in range(count_dimensions(geometry))]
        target = [0.5 * size] * len(centre)
        if geometry == "axisymmetric":
            centre[0] *= generator.choice([0, 0, 0.6])
            target[0] = 0
        # Each is aimed at the middle, so that no two close faster than `speed`.
        aim = np.subtract(target, centre)
        case["regions"][name] = {"material": name,
                                 "velocity": (0.5 * speed * aim / np.linalg.norm(aim)).tolist(),
                                 **choose_shape(generator, centre, generator.uniform(0.15, 0.25) * size)}
    return case


def get_cell_weights(fields: Fields) -> NDArray[np.float64]:
    """In proportion to the volumes of the cells."""
    return fields.centres(0)[:, None] if fields.axisymmetric else np.ones(1)


def measure_overlap(run: Run) -> float:
    """The volume that several bodies claim, over that of all the bodies, at the end."""
    fields = run.fields()
    fill = sum(fields.composite(f"fill_{index}") for index in range(len(fields.materials)))
    weights = get_cell_weights(fields)
    return float(np.sum(weights * np.maximum(fill - 1, 0)) / max(np.sum(weights * fill), 1e-300))


def measure_peak(run: Run, names: Sequence[str]) -> float:
    """The largest size of some fields in any cell of any field file."""
    return max(float(np.nanmax(np.abs(run.fields(index).composite(name))))
               for index in range(len(run.field_files)) for name in names)
