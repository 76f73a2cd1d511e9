"""Ranges and ticks of values. Each tick reads as it is, with no offset or factor to apply."""

import numpy as np
from matplotlib.ticker import Formatter


def widened(low: float, high: float) -> tuple[float, float]:
    """The range itself, or 5% either side of a uniform value."""
    uniform = high - low <= 1e-6 * abs(high)  # Its ticks would need more digits than there is room for.
    margin = 0.05 * abs(high) if uniform else 0.0
    return low - margin, high + margin


class TrueValues(Formatter):  # type: ignore[misc]
    def __call__(self, x: float, pos: int | None = None) -> str:
        if abs(x) < 1e-9 * np.max(np.abs(self.locs), initial=0):  # A locator may miss zero by round-off.
            return "0"
        return str(self.fix_minus(f"{x + 0.0:.9g}"))
