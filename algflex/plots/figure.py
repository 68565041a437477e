"""What all pictures share."""

import io
import math
import textwrap
from fractions import Fraction
from typing import Any

from matplotlib.figure import Figure

from algflex.errors import LimitError

BLUE, RED, GREY = "#0072b2", "#d55e00", "#777777"


class Picture(Figure):
    """A figure that shows itself in a notebook even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=100)
        return image.getvalue()


def set_title(axes: Any, text: str) -> None:
    """A title that may hold users' text, which is never read as mathematics."""
    axes.set_title(textwrap.fill(text, 75, max_lines=3), parse_math=False, fontsize=10)


def require_drawable(size: float | Fraction) -> None:
    if not size < 1e300 or math.isnan(size):
        raise LimitError("the values are past 1e300, the limit of what can be drawn")
