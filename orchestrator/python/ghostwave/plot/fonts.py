"""Finds fonts for the letters of a user's names."""

import sys
import unicodedata
from collections.abc import Iterable

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

_HOUSE_FAMILY = "DejaVu Sans"  # It comes with Matplotlib.


def _lacking(font: FT2Font, letters: set[str]) -> set[str]:
    return {letter for letter in letters if font.get_char_index(ord(letter)) == 0}


def _font_files() -> list[str]:
    """Matplotlib's list alone would miss a font installed since its first use."""
    listed = [font.fname for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name]
    return sorted({*listed, *font_manager.findSystemFonts()})


def families_for(names: Iterable[str]) -> list[str]:
    """The house font, then installed ones for the letters that it lacks. Warns of letters that none has."""
    letters = {letter for letter in "".join(names) if unicodedata.category(letter) not in ("Cc", "Cf")}
    missing = _lacking(FT2Font(font_manager.findfont(_HOUSE_FAMILY)), letters)
    families = [_HOUSE_FAMILY]
    for file in _font_files() if missing else []:
        try:
            font = FT2Font(file)
            if font.scalable and (rest := _lacking(font, missing)) != missing:
                font_manager.fontManager.addfont(file)
                families.append(font.family_name)
                missing = rest
        except (OSError, RuntimeError):  # A file that is gone, or that FreeType cannot read.
            continue
    if missing:
        some = " ".join(sorted(missing)[:8]) + (" …" if len(missing) > 8 else "")
        print(f"warning: no installed font has {some}, so the pictures show boxes there", file=sys.stderr)
    return families
