"""What all plots share: figures that need no display and no pyplot, literal labels, and the colours."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from io import BytesIO

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from PIL import Image

from hangarplan.report.colours import INK, MUTED, RULE
from hangarplan.report.words import one_line, short

DPI = 100

# DejaVu Sans comes with matplotlib. The others, where installed, add East Asian and other scripts.
_FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Nirmala UI",
    "Hiragino Sans",
    "Arial Unicode MS",
)


def new_figure(width: float, height: float) -> Figure:
    """A figure of so many inches that lays itself out."""
    layout = ConstrainedLayoutEngine(w_pad=0.14, h_pad=0.12)
    figure = Figure(figsize=(width, height), dpi=DPI, layout=layout, facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def png(figure: Figure) -> bytes:
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    return canvas_png(canvas, effort=6)


def canvas_png(canvas: FigureCanvasAgg, effort: int) -> bytes:
    """What is on a canvas already. `effort` is zlib's level of compression."""
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())  # type: ignore[no-untyped-call]
    file = BytesIO()
    image.convert("RGB").save(file, "png", compress_level=effort)
    return file.getvalue()


def plain(text: str, width: int | None = None) -> str:
    """A label that shows `text` as it is, on one line. A letter that no font has is shown as its code."""
    text = one_line(text)
    if not text.isascii():
        text = "".join(c if ord(c) in _drawable() else c.encode("unicode_escape").decode() for c in text)
    return (text if width is None else short(text, width)).replace("$", r"\$")


@cache
def fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]


@cache
def _drawable() -> frozenset[int]:
    paths = (font_manager.findfont(font_manager.FontProperties(family=[name])) for name in fonts())
    return frozenset(code for path in paths for code in font_manager.get_font(path).get_charmap())


@contextmanager
def house_style() -> Iterator[None]:
    """Set a user's matplotlibrc aside, which could otherwise send labels through TeX."""
    own = {"font.family": fonts(), "font.size": 9, "text.color": INK, "axes.labelcolor": MUTED}
    with matplotlib.style.context(["default", own]):
        yield


def tidy(ax: Axes) -> None:
    """Quiet axes: no box, and grey ticks."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(RULE)
    ax.tick_params(color=RULE, labelcolor=MUTED)
    ax.set_axisbelow(True)


def titled(ax: Axes, title: str) -> None:
    """A title at the left, with room below it for a legend of one row."""
    ax.set_title(title, loc="left", fontsize=12, fontweight="bold", pad=26)
