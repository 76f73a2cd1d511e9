"""Random bodies, of random materials, that meet at up to 12 km/s. None may fail, and each must balance."""

import argparse
import math
import random
from pathlib import Path

from .cases import Case, box, sphere
from .lab import SOURCE, Lab, ProgramFailed, program
from .random_solids import make_impact, measure_overlap

CELL = 1e-3
GAS = {"type": "ideal_gas", "gamma": 1.4}


def random_material(dice: random.Random) -> tuple[Case, Case]:
    """A material, and the state of a body of it."""
    kind = dice.choices(["solid", "water", "gas", "mixture"], [6, 1, 1, 1])[0]
    if kind == "solid":
        material: Case = {"library": dice.choice(["aluminium", "copper", "steel"])}
        if dice.random() < 0.7:
            material["failure"] = {"type": "spall", "strength": dice.uniform(0.5e9, 3e9)}
        return material, {}
    if kind == "water":
        return {"library": "water"}, {"density": 1000, "pressure": 1e5}
    if kind == "gas":
        density = 10 ** dice.uniform(0, 2.5)
        return {"library": dice.choice(["air", "helium"])}, {"density": density, "pressure": 1e5 * density}
    return ({"library": "water", "model": "five_equation", "inert": GAS},
            {"density": 1000, "inert_density": 1.2, "pressure": 1e5,
             "inert_fraction": dice.choice([1e-6, 0.1, 0.9])})


def random_case(seed: int) -> Case:
    dice = random.Random(seed)
    dimensions = dice.choices([1, 2, 3], [2, 12, 1])[0]
    axisymmetric = dimensions == 2 and dice.random() < 0.4
    cells = {1: 120, 2: 48, 3: 24}[dimensions]
    size = cells * CELL
    speed = 10 ** dice.uniform(2, math.log10(12e3))
    ratio = dice.choice([1, 1, 2])
    case: Case = {
        "grid": {"lower": [0] * dimensions, "upper": [size] * dimensions,
                 "cells": [cells // ratio] * dimensions,
                 "geometry": "axisymmetric" if axisymmetric else "cartesian", "tile": dice.choice([16, 32])},
        "boundaries": {}, "materials": {}, "regions": {},
        "time": {"end": min(size / speed, size / 2000)}}
    if ratio > 1:
        case["grid"]["refinement"] = [ratio]
    for axis in "xyz"[axisymmetric:dimensions]:
        kind = dice.choice(["transmissive", "transmissive", "reflective", "periodic"])
        case["boundaries"] |= {f"{axis}_lower": kind, f"{axis}_upper": kind}
    if dice.random() < 0.4:
        case["materials"]["air"] = {"library": "air"}
        case["regions"]["air"] = {"material": "air", "density": 1.2, "pressure": 1e5}

    for index in range(dice.choice([2, 2, 3])):
        name = f"body_{index}"
        case["materials"][name], state = random_material(dice)
        centre = [dice.uniform(0.25, 0.75) * size for _ in range(dimensions)]
        if axisymmetric:
            centre[0] *= dice.choice([0, 0, 1])
        halves = [dice.uniform(0.06, 0.2) * size for _ in range(dimensions)]
        shape = sphere(centre, halves[0]) if dice.random() < 0.5 else box(
            [x - half for x, half in zip(centre, halves)], [x + half for x, half in zip(centre, halves)])
        # Each is aimed at the middle, so that no two close faster than `speed`.
        aim = [(0 if axisymmetric and axis == 0 else 0.5 * size) - x for axis, x in enumerate(centre)]
        velocity = [0.5 * speed * along / math.hypot(*aim) for along in aim]
        case["regions"][name] = {"material": name, "velocity": velocity, **shape, **state}
    return case


def fault_of(lab: Lab, seed: int) -> str | None:
    """What is wrong with one seed's run, if anything."""
    try:
        run = lab.run(random_case(seed))
    except ProgramFailed as failure:
        return str(failure).splitlines()[-2:][0]
    return None if lab.is_balanced(run) else f"out of balance: {run.summary['balance']}"


def find_solid_fault(lab: Lab, seed: int) -> str | None:
    """The same for solids alone. Every tenth seed is in 3D, and the others alternate."""
    geometry = "3d" if seed % 10 == 9 else "plane" if seed % 2 == 0 else "axisymmetric"
    try:
        run = lab.run(make_impact(seed, geometry))
    except ProgramFailed as failure:
        return str(failure).splitlines()[-2:][0]
    if max(run.summary["balance"].values()) > 1e-11:
        return f"out of balance: {run.summary['balance']}"
    overlap = measure_overlap(run)
    return f"{overlap:.1%} of the volume overlaps, in {geometry}" if overlap >= 0.01 else None


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/random-impacts", description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=500, help="how many to run (default: 500)")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    parser.add_argument("--output", type=Path, default=SOURCE / "results" / "random_impacts", metavar="DIR",
                        help="where the runs go (default: results/random_impacts)")
    parser.add_argument("--solids", action="store_true", help="solids alone")
    arguments = parser.parse_args()
    lab = Lab(program(), arguments.output)
    faults = 0
    for seed in range(arguments.first, arguments.first + arguments.count):
        if fault := (find_solid_fault if arguments.solids else fault_of)(lab, seed):
            faults += 1
            print(f"seed {seed}: {fault}", flush=True)
    print(f"{faults} of {arguments.count} went wrong. The runs are in {arguments.output}.")
    return 1 if faults else 0
