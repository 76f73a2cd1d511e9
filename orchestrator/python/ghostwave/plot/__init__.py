"""Pictures and the report. Only this part of the package needs Matplotlib."""

from .preview import write_preview
from .report import write_report

__all__ = ["write_preview", "write_report"]
