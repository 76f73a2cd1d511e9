"""What must hold for any mix of gases, liquids, solids and rigid bodies, in 2D, axial symmetry and 3D."""

import math
import random
from collections.abc import Callable, Iterable

import numpy as np
from ghostwave import Fields, Run
from numpy.typing import NDArray

from .cases import NOISE, Case, sphere
from .elasticity import ALUMINIUM, water_modulus
from .lab import Lab
from .random_solids import (CELL, GEOMETRIES, choose_shape, count_dimensions, get_cell_weights,
                            make_faces, make_grid)
from .solid_invariants import ELASTIC, VELOCITIES, count_cells

AMBIENT = 1e5
"""Pa."""
FLUIDS: dict[str, tuple[str, float]] = {"air": ("air", 1.2), "helium": ("helium", 0.166),
                                        "water": ("water", 1000), "dense_liquid": ("water", 13000)}
"""The library entry and the density of each."""
SURFACES = ("rigid", "elastic", "fluid")
MAX_NOISE_GROWTH = 1 + 1e-4
"""A swirl is steady, so the energy levels off. The margin is for cut cells, which count as full."""
_BULK_MODULUS = ALUMINIUM.longitudinal_modulus - 4 / 3 * ALUMINIUM.shear_modulus


def make_material(kind: str) -> Case:
    if kind in FLUIDS:
        return {"library": FLUIDS[kind][0]}
    return ELASTIC if kind == "elastic" else {"model": "rigid"}


def make_state(kind: str, pressure: float = AMBIENT) -> Case:
    if kind == "elastic":
        return {"deformation": ((1 - pressure / (3 * _BULK_MODULUS)) * np.eye(3)).ravel().tolist()}
    return {} if kind == "rigid" else {"density": FLUIDS[kind][1], "pressure": pressure}


def get_fluid_values(fields: Fields, name: str, kinds: list[str]) -> NDArray[np.float64]:
    """A field in the cells of some materials, which are named after their kinds."""
    indices = [index for index, material in enumerate(fields.materials) if material in kinds]
    return np.asarray(fields.composite(name)[np.isin(fields.composite("material"), indices)])


def measure_flight_errors(lab: Lab, seed: int, geometry: str, travel: float = 100) -> tuple[float, float]:
    """Two fluids and a body fly `travel` cells with the fluid about them.

    Returns the largest change of pressure in a gas, over ρc², and in a liquid, in Pa.
    """
    generator = random.Random(seed)
    size, dimensions = count_cells(geometry) * CELL, count_dimensions(geometry)
    direction = np.array([generator.gauss(0, 1) for _ in range(dimensions)])
    direction[0] *= geometry != "axisymmetric"
    speed = generator.uniform(200, 600)
    velocity = (speed * direction / np.linalg.norm(direction)).tolist()
    kinds = [*generator.sample(sorted(FLUIDS), 3), generator.choice(["rigid", "elastic"])]
    materials = {kind: make_material(kind) for kind in kinds}
    regions = {kind: {"material": kind, "velocity": velocity, **make_state(kind)} for kind in kinds}
    for kind in kinds[1:]:
        centre = [generator.uniform(0.38, 0.62) * size for _ in range(dimensions)]
        centre[0] -= 0.3 * size * (geometry == "axisymmetric")
        regions[kind] |= choose_shape(generator, centre, 0.25 * size)
    faces = make_faces(geometry, "periodic")
    if "rigid" in kinds:  # It cannot cross a periodic face, so it leaves the grid.
        materials["rigid"]["velocity"] = regions["rigid"].pop("velocity")
        faces, travel = {}, min(travel, count_cells(geometry))
    end = travel * CELL / speed
    run = lab.run({"grid": make_grid(geometry, count_cells(geometry)), "boundaries": faces,
                   "materials": materials, "regions": regions, "time": {"end": end},
                   "output": {"interval": end / 8}})

    def find_peak(names: list[str]) -> float:
        pressures = [get_fluid_values(run.fields(index), "pressure", names)
                     for index in range(len(run.field_files))]
        return float(np.abs(np.concatenate(pressures) - AMBIENT).max(initial=0))

    return find_peak(["air", "helium"]) / (1.4 * AMBIENT), find_peak(["water", "dense_liquid"])


def make_tank(seed: int, geometry: str, wall: str, step_count: int) -> Case:
    """Water in a tilted tank, at rest under gravity at any angle. With an odd seed it has air over it."""
    generator = random.Random(seed)
    size, dimensions = count_cells(geometry) * CELL, count_dimensions(geometry)
    down = np.array([generator.gauss(0, 1) for _ in range(dimensions)])
    centre = [generator.uniform(0.45, 0.55) * size for _ in range(dimensions)]
    if geometry == "axisymmetric":
        down[0] = centre[0] = 0
    down /= np.linalg.norm(down)
    depth = " + ".join(f"({part}) * ({axis} - {middle})" for part, axis, middle in zip(down, "xyz", centre))

    def make_hydrostatic(kind: str) -> Case:
        return {"material": kind, "density": FLUIDS[kind][1],
                "pressure": f"{AMBIENT} + {9.81 * FLUIDS[kind][1]} * ({depth})"}

    regions = {"water": make_hydrostatic("water")}
    if seed % 2 == 1:
        regions["air"] = make_hydrostatic("air") | {"shape": "half_space", "point": centre,
                                                    "normal": down.tolist()}
    # The walls are the faces of a box at any angle. In axial symmetry they are two cones.
    axes = np.linalg.qr([[generator.gauss(0, 1) for _ in range(dimensions)] for _ in range(dimensions)])[0]
    for index, inward in enumerate([*axes, *-axes]):
        if geometry != "axisymmetric" or inward[0] < 0:
            regions[f"wall_{index}"] = {"material": wall, **make_state(wall), "shape": "half_space",
                                        "point": (centre - 0.28 * size * inward).tolist(),
                                        "normal": inward.tolist()}
    return {"grid": make_grid(geometry, count_cells(geometry)),
            "boundaries": make_faces(geometry, "fixed"),
            "materials": {kind: make_material(kind) for kind in ("water", "air", wall)}, "regions": regions,
            "forces": {"gravity": (9.81 * down).tolist()}, "time": {"end": 1, "max_steps": step_count}}


def measure_tank_speed(lab: Lab, seed: int, geometry: str, wall: str, step_count: int) -> float:
    """The water's largest speed at the end, over that of a free fall for as long."""
    fields = lab.run(make_tank(seed, geometry, wall, step_count)).fields()
    speeds = np.linalg.norm([get_fluid_values(fields, name, ["water"]) for name in VELOCITIES], axis=0)
    return float(speeds.max() / (9.81 * fields.time))


def make_noisy_case(seed: int, geometry: str, surface: str, cell_count: int) -> Case:
    """Noise in water or air, about or inside a shape. The rest is rigid, elastic or the other fluid."""
    generator = random.Random(seed)
    size = cell_count * CELL
    centre = [generator.uniform(0.45, 0.55) * size for _ in range(count_dimensions(geometry))]
    centre[0] *= geometry != "axisymmetric"
    fluid, other = ("water", "air") if seed % 2 == 0 else ("air", "water")
    kinds = [fluid, other if surface == "fluid" else surface][::1 if seed % 4 < 2 else -1]
    regions: Case = {kind: {"material": kind} | make_state(kind) | (NOISE if kind in FLUIDS else {})
                     for kind in kinds}
    radius = generator.uniform(0.3, 0.38) * size
    regions[kinds[1]] |= sphere(centre, radius) if seed < 4 else choose_shape(generator, centre, radius)
    return {"grid": make_grid(geometry, cell_count),
            "boundaries": make_faces(geometry, "reflective"),
            "materials": {kind: make_material(kind) for kind in kinds}, "regions": regions}


def sum_acoustic_energy(fields: Fields) -> float:
    """Kinetic energy, and the fluids' energy of compression, in arbitrary units."""
    energy = fields.composite("density") * sum(fields.composite(name) ** 2 for name in VELOCITIES)
    for index, material in enumerate(fields.materials):
        modulus = {"air": 1.4 * AMBIENT, "water": water_modulus(AMBIENT)}.get(material, math.inf)
        excess = np.where(fields.composite("material") == index, fields.composite("pressure") - AMBIENT, 0)
        energy += excess**2 / modulus
    return float(np.nansum(get_cell_weights(fields) * energy))


def run_noise(lab: Lab, seed: int, geometry: str, surface: str, step_count: int) -> Run:
    case = make_noisy_case(seed, geometry, surface, 12 if geometry == "3d" else 20)
    has_water = "water" in case["materials"]
    sound_speed = math.sqrt(water_modulus(AMBIENT) / 1000 if has_water else 1.4 * AMBIENT / 1.2)
    end = step_count * 0.8 * CELL / sound_speed
    return lab.run(case | {"time": {"end": end}, "output": {"interval": end / 4}})


def measure_noise_growth(lab: Lab, seed: int, geometry: str, surface: str, step_count: int) -> float:
    """The largest ratio of the noise's energy at the end of a quarter of the run to that at its start."""
    run = run_noise(lab, seed, geometry, surface, step_count)
    energies = np.array([sum_acoustic_energy(run.fields(index)) for index in range(len(run.field_files))])
    return float((energies[1:] / energies[:-1]).max())


def fluid_invariants(lab: Lab) -> None:
    """Invariants of random fluids and bodies."""
    for geometry in GEOMETRIES:
        is_3d = geometry == "3d"

        def find_worst(measure: Callable[..., float], seeds: Iterable[int], *arguments: object) -> float:
            return max(measure(lab, seed, geometry, *arguments) for seed in seeds)

        errors = [measure_flight_errors(lab, seed, geometry) for seed in range(2 if is_3d else 8)]
        gas, liquid = np.max(errors, axis=0)
        lab.bound(f"{geometry}: pressure of a gas in flight", gas, high=1e-6, note="Over ρc².")
        lab.bound(f"{geometry}: pressure of a liquid in flight", liquid, high=10, note="In Pa.")
        for wall in SURFACES[:2]:
            speed = find_worst(measure_tank_speed, range(2 if is_3d else 4), wall, 1000 if is_3d else 3000)
            lab.bound(f"{geometry}: speed in a tank, {wall}", speed, high=0.01, unit="%",
                      note="Over that of a free fall for as long.")
        step_count = 4000 if is_3d else 100_000
        for surface in SURFACES:
            lab.bound(f"{geometry}: growth of noise, {surface}",
                      find_worst(measure_noise_growth, [1, 2], surface, step_count), high=MAX_NOISE_GROWTH,
                      unit="%", note=f"Of its energy, in any quarter of {step_count:,} steps.")


STUDIES = [fluid_invariants]
