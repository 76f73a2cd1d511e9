"""Names points in a panel, keeping the names off each other."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from ..fields import Array
from .style import INK, legend_text, text_width

# Lengths are in points, and a box is left, bottom, right and top.
_FONT_SIZE = 8.0
_HEIGHT = 11.0
_MARK = 3.0  # The radius of a gauge's mark.


def _shared_area(boxes: Array, others: Array) -> Array:
    """For each box, the area that it has in common with the others."""
    sides = np.minimum(boxes[:, None, 2:], others[:, 2:]) - np.maximum(boxes[:, None, :2], others[:, :2])
    return np.asarray(np.maximum(sides, 0).prod(axis=2).sum(axis=1))


def _free_box(point: Array, width: float, taken: Array, panel: Array, crowded: bool) -> Array:
    """A box near the point that covers as little as it can, inside the panel if there is room."""
    gaps = [20, 32 + width] if crowded else [4, 20, 32 + width]
    lefts = [left for gap in gaps for left in (gap, -gap - width)]
    shifts = [(left, _HEIGHT * (row - 1) / 2) for left in lefts for row in range(-16, 17)]
    if not crowded:
        shifts += [(-width / 2, _MARK), (-width / 2, -_MARK - _HEIGHT)]
    corners = point + np.array(shifts)
    boxes = np.hstack([corners, corners + [width, _HEIGHT]])
    outside = width * _HEIGHT - _shared_area(boxes, panel[None])
    distance = np.hypot(*(np.clip(point, boxes[:, :2], boxes[:, 2:]) - point).T)
    off_level = np.abs(boxes[:, 1] + _HEIGHT / 2 - point[1])
    cost = 100 * _shared_area(boxes, taken) + outside / 10 + distance + off_level
    return np.asarray(boxes[np.argmin(cost)])


def label_points(axes: Axes, points: Sequence[tuple[str, Array]]) -> None:
    """Writes each name by its point. A name that had to move away is tied to it by a leader."""
    pixel = 72 / axes.figure.dpi
    places = np.array([axes.transData.transform(point) * pixel for _, point in points]).reshape(-1, 2)
    taken = np.hstack([places - _MARK, places + _MARK])
    for (name, point), place in zip(points, places):
        text = legend_text(name).strip()
        # Among marks that touch, only a leader can tell whose name is whose.
        crowded = np.count_nonzero(np.hypot(*(places - place).T) < 3 * _MARK) > 1
        width = 72 * text_width([text], _FONT_SIZE) + 3
        box = _free_box(place, width, taken, axes.bbox.extents * pixel, bool(crowded))
        taken = np.vstack([taken, box])
        far = np.hypot(*(np.clip(place, box[:2], box[2:]) - place)) > 2 * _MARK
        leader = {"arrowstyle": "-", "color": INK, "linewidth": 0.5, "patchA": None, "shrinkA": 1,
                  "shrinkB": _MARK, "relpos": (int(box[0] < place[0]), 0.5)}
        axes.annotate(text, point, (box[:2] + box[2:]) / 2 - place, textcoords="offset points", ha="center",
                      va="center", size=_FONT_SIZE, arrowprops=leader if far else None, annotation_clip=False,
                      path_effects=[withStroke(linewidth=1.6, foreground="white")])
