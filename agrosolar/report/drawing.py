"""What all plots share. They hold no text of the user's, so any font will do."""

import io
from collections.abc import Callable, Sequence
from math import ceil

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from agrosolar.report import markup

Panel = Callable[[Axes], None]  # draws one plot

# The colour-blind tell these apart too.
BLUE = "#1d6296"
AMBER = "#e69f1c"
TEAL = "#56b4b0"
PURPLE = "#a07cc5"
GREEN = "#1b7f4f"
ORANGE = "#d9662b"
RED = "#c8102e"
INK = "#1f2933"
GREY = "#8a949e"
PALE = "#e4e7ea"
SKY = "#eaf2f9"
SOURCE_COLOURS = {
    "measured": BLUE,
    "sunshine": AMBER,
    "cloud": TEAL,
    "temperature": PURPLE,
    "filled": GREEN,
    "missing": PALE,
}

# In inches. Margins are fixed, so that the dates of all plots lie under each other.
_WIDE = 10.4
_NARROW = 3.8
_LEFT = 0.5
_RIGHT = 0.15
_ABOVE = 0.3
_BELOW = 0.3
_STYLE = {
    "font.size": 8.5,
    "text.color": INK,
    "axes.titlesize": 9,
    "axes.titlecolor": "#5f6b76",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # spares the search for a free place, which is slow
    "axes.edgecolor": "#aab2b9",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#eceef0",
    "xtick.color": "#aab2b9",
    "ytick.color": "#aab2b9",
    "xtick.labelcolor": "#46515c",
    "ytick.labelcolor": "#46515c",
}


def picture(
    description: str,
    panels: Sequence[Panel],
    *,
    shares: Sequence[float] = (1.0,),
    height: float = 2.1,
    left: float = _LEFT,
) -> markup.Html:
    """The panels in columns with these shares of the width, and again under each other."""
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure()
        for panel in panels:
            panel(figure.add_axes((0, 0, 1, 1)))
        _arrange(figure, [share * _WIDE for share in shares], height, left)
        wide = _png(figure, dots_per_inch=140)
        _arrange(figure, [_NARROW], height, left)
        narrow = _png(figure, dots_per_inch=170)
    return markup.picture(description, wide, narrow)


def _arrange(figure: Figure, widths: Sequence[float], height: float, left: float) -> None:
    rows = ceil(len(figure.axes) / len(widths))
    figure.set_size_inches(sum(widths), rows * height)
    for number, axes in enumerate(figure.axes):
        row, column = divmod(number, len(widths))
        x = sum(widths[:column]) + left
        y = (rows - 1 - row) * height + _BELOW
        inches = np.array([(x, y), (widths[column] - left - _RIGHT, height - _ABOVE - _BELOW)])
        axes.set_position(tuple((inches / figure.get_size_inches()).flat))


def _png(figure: Figure, dots_per_inch: int) -> bytes:
    """With a palette of colours, an image takes a third of the bytes."""
    figure.set_dpi(dots_per_inch)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    out = io.BytesIO()
    image.quantize(method=Image.Quantize.MAXCOVERAGE, colors=112).save(out, "png")
    return out.getvalue()


def dots(axes: Axes, x: np.ndarray, y: np.ndarray, colour: str, crowd: int) -> None:
    """The more dots a plot has (``crowd``), the smaller and paler each is."""
    counts = np.log([30, 400, 4000, 40000])
    size = np.interp(np.log(max(crowd, 1)), counts, [5.5, 3.2, 1.8, 1.1])
    alpha = np.interp(np.log(max(crowd, 1)), counts, [1.0, 0.95, 0.7, 0.45])
    axes.plot(
        x, y, "o", color=colour, markersize=float(size), alpha=float(alpha), markeredgewidth=0
    )


def crosses(axes: Axes, x: np.ndarray, y: np.ndarray, colour: str = RED) -> None:
    """Marks that stand out, however many dots lie around them."""
    size = 5 if x.size < 300 else 2.5
    axes.plot(x, y, "x", color=colour, markersize=size, markeredgewidth=size / 4, clip_on=False)
