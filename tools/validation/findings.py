"""What a study found, and the table that shows it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

_UNITS = {"GPa": 1e9, "MPa": 1e6, "mm": 1e-3, "µm": 1e-6, "ms": 1e-3, "µs": 1e-6, "%": 1e-2}


def shown(value: float | None, unit: str = "", figures: int = 4) -> str:
    """An SI value in a unit for people. Any unit that is not scaled here is taken to be SI."""
    if value is None:
        return ""
    if math.isnan(value):
        return "none"
    rounded = float(f"{value / _UNITS.get(unit, 1):.{figures}g}")
    return f"{rounded + 0.0:.{max(figures, 6)}g} {unit}".strip().replace("-", "−")


@dataclass(frozen=True)
class Finding:
    """One row of the table. `passed` is None if nothing is demanded of it."""

    quantity: str
    ours: str
    coarser: str = ""
    independent: str = ""
    paper: str = ""
    note: str = ""
    passed: bool | None = None


def table(studies: Iterable[tuple[str, list[Finding]]]) -> str:
    """The findings under each study's title, as one Markdown table."""
    rows = [["quantity", "ours", "on half the cells", "independent value", "the paper", "cause or note"]]
    rows.append(["---"] * len(rows[0]))
    for title, findings in studies:
        rows.append([f"**{title}**", "", "", "", "", ""])
        for found in findings:
            ours = f"**{found.ours}: a miss**" if found.passed is False else found.ours
            rows.append([found.quantity, ours, found.coarser, found.independent, found.paper, found.note])
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |\n" for row in rows)
