"""The planes that pictures show: the whole of a 2D run, or three slices of a 3D one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..fields import Array, Fields
from .quantities import SPEED, spelt, unit_for
from .style import HALF_PAGE_DPI, LEGEND_ROW, VACUUM, text_width


@dataclass(frozen=True)
class Window:
    """A rectangle across the domain."""

    axes: Sequence[int]  # Across and up.
    lower: Sequence[float]
    upper: Sequence[float]
    axisymmetric: bool = False
    depth: float | None = None  # Along the third axis, in 3D.

    @property
    def normal(self) -> int:
        return 3 - sum(self.axes)

    @property
    def mirrored(self) -> bool:
        return self.axisymmetric and self.lower[0] == 0

    @property
    def extent(self) -> Array:
        """Left, right, bottom and top, with the mirror image."""
        left = -self.upper[0] if self.mirrored else self.lower[0]
        return np.array([left, self.upper[0], self.lower[1], self.upper[1]])

    def unfold(self, values: Array) -> Array:
        return np.concatenate([values[::-1], values]) if self.mirrored else values


class Plane:
    """The fields in a window, on its finest cells or on `pixels` points a side if that is fewer."""

    def __init__(self, fields: Fields, window: Window, pixels: int = 1200) -> None:
        self.fields = fields
        self.window = window
        self._coordinates = [np.array([window.depth or 0.0])] * fields.dimensions
        for axis in window.axes:
            count = min(len(fields.centres(axis)), pixels)
            self._coordinates[axis] = centres(fields.lower[axis], fields.upper[axis], count)
        self._read: dict[str, Array] = {}

    def __call__(self, name: str) -> Array:
        if name not in self._read:
            values = self.fields.sample(name, self._coordinates)
            flat = values if self.window.depth is None else values.squeeze(self.window.normal)
            self._read[name] = self.window.unfold(flat)
        return self._read[name]


def centres(lower: float, upper: float, count: int) -> Array:
    return np.asarray(lower + (np.arange(count) + 0.5) * (upper - lower) / count)


def _centre_of_motion(fields: Fields) -> list[float]:
    """The centroid of the kinetic energy."""
    lattice = [centres(fields.lower[axis], fields.upper[axis], 48) for axis in range(3)]
    energy = fields.sample("density", lattice) * SPEED.of(lambda name: fields.sample(name, lattice)) ** 2
    weights = np.nan_to_num(energy) + 1e-200
    return [float(np.average(along, weights=weights)) for along in np.meshgrid(*lattice, indexing="ij")]


def windows_for(fields: Fields, through: Sequence[float] | None = None) -> list[Window]:
    def window(across: int, up: int, depth: float | None) -> Window:
        lower, upper = fields.lower, fields.upper
        return Window((across, up), (lower[across], lower[up]), (upper[across], upper[up]),
                      fields.axisymmetric, depth)

    if fields.dimensions == 2:
        return [window(0, 1, None)]
    point = np.array(through or _centre_of_motion(fields))
    if len(point) != 3 or not np.all((fields.lower <= point) & (point <= fields.upper)):
        raise ValueError("--through needs the three coordinates of a point in the domain, in metres")
    half_cell = fields.finest_spacing / 2
    x, y, z = np.clip(point, fields.lower + half_cell, fields.upper - half_cell)
    return [window(0, 1, z), window(0, 2, y), window(1, 2, x)]


class Board:
    """A figure with the windows side by side at one scale, and a margin for colour bars or a legend."""

    LEFT, BOTTOM, GAP = 0.85, 0.6, 0.85  # Inches.

    def __init__(self, windows: Sequence[Window], margin: float = 0.3, legend: Sequence[Artist] = ()) -> None:
        if legend:
            margin = 0.7 + text_width(key.get_label() for key in legend)
        self.unit = unit_for("m", *(window.extent for window in windows))
        spans = np.array([np.diff(window.extent)[::2] for window in windows])
        room = np.array([4.7 if len(windows) == 1 else 9.0, 3.8])
        sizes = np.maximum(spans * min(room / [spans[:, 0].sum(), spans[:, 1].max()]), 0.7)
        self._height = max(sizes[:, 1].max(), 2.0, LEGEND_ROW * len(legend) - 0.3)
        self._right = self.LEFT + sizes[:, 0].sum() + self.GAP * (len(windows) - 1)
        top = 0.55 if len(windows) == 1 else 0.8
        self.figure = Figure((max(self._right + margin, 5.0), self.BOTTOM + self._height + top),
                             dpi=HALF_PAGE_DPI if len(windows) == 1 else None)

        self.panels: list[Axes] = []
        left = self.LEFT
        for window, (width, height) in zip(windows, sizes):
            axes = self._add(left, self.BOTTOM + (self._height - height) / 2, width, height)
            names = "ry" if window.axisymmetric else "xyz"
            extent = window.extent / self.unit.size
            axes.set(facecolor=VACUUM, xlim=extent[:2], ylim=extent[2:], autoscale_on=False,
                     xlabel=self.unit.label(names[window.axes[0]]),
                     ylabel=self.unit.label(names[window.axes[1]]))
            if window.depth is not None:
                depth = round(window.depth / self.unit.size, 3) * self.unit.size + 0.0
                axes.set_title(f"{names[window.normal]} = {spelt(depth, 'm')}")
            self.panels.append(axes)
            left += width + self.GAP
        if legend:
            corner = np.array([self._right + 0.05, self.BOTTOM + self._height])
            self.figure.legend(handles=legend, loc="upper left",
                               bbox_to_anchor=corner / self.figure.get_size_inches())

    def _add(self, left: float, bottom: float, width: float, height: float) -> Axes:
        inches = np.tile(self.figure.get_size_inches(), 2)
        return self.figure.add_axes(np.array([left, bottom, width, height]) / inches)

    def bar(self, offset: float) -> Axes:
        """Room for a colour bar, so many inches into the margin."""
        return self._add(self._right + 0.2 + offset, self.BOTTOM, 0.14, self._height)

    def show(self, panel: int, window: Window, values: Array, **options: object) -> None:
        """Draws an array whose first axis runs across."""
        self.panels[panel].imshow(values.swapaxes(0, 1), origin="lower", aspect="auto",
                                  extent=window.extent / self.unit.size, **options)

    def outline(self, panel: int, window: Window, level_set: Array, colour: str, width: float) -> None:
        """Draws where an array passes through zero."""
        if min(level_set.shape) < 2 or not level_set.min() < 0 < level_set.max():
            return
        left, right, bottom, top = window.extent / self.unit.size
        across, up = centres(left, right, level_set.shape[0]), centres(bottom, top, level_set.shape[1])
        self.panels[panel].contour(across, up, level_set.T, levels=[0], colors=colour, linewidths=width)
