"""A figure of equal panels, with one legend above them and a caption below."""

from __future__ import annotations

import io
import math
from functools import partial
from pathlib import Path
from typing import Any, Sequence

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox

from .style import applied, plain

CHARACTERS_PER_INCH = 15
DPI = 200


def _as_png(figure: Figure) -> bytes:
    image = io.BytesIO()
    with applied():
        figure.savefig(image, format="png")
    return image.getvalue()


class Sheet:
    """Sizes are in inches: three panels fill a journal's page, and one fills a column."""

    def __init__(self, panels: int, columns: int = 0, gap: tuple[float, float] = (0.55, 0.65),
                 panel_size: tuple[float, float] | None = None) -> None:
        self.columns = columns or (2 if panels == 4 else min(panels, 3))
        rows = math.ceil(panels / self.columns)
        sizes = {1: (3.2, 2.4), 2: (2.8, 2.0 if rows <= 2 else 1.55), 3: (1.8, 1.45)}
        width, height = panel_size or sizes[self.columns]
        self.panel_width = width
        self.width = self.columns * (width + gap[0]) - gap[0]
        self.height = rows * (height + gap[1]) - gap[1]
        self.figure = Figure(figsize=(self.width, self.height), dpi=DPI)
        # The panels fill the figure; `finish` widens it to take in their labels.
        cells = self.figure.add_gridspec(rows, self.columns, left=0, right=1, bottom=0, top=1,
                                         wspace=gap[0] / width, hspace=gap[1] / height)
        self.axes: list[Any] = [self.figure.add_subplot(cells[i]) for i in range(panels)]
        self.legend: dict[str, Any] = {}
        self.caption = ""

    def title(self, index: int, text: str) -> None:
        self.axes[index].set_title(plain(text, int((self.panel_width + 0.3) * CHARACTERS_PER_INCH)))

    def label(self, x: str, y: str) -> None:
        """Labels the outer axes. These are our own words, and may be mathematics."""
        for index, axes in enumerate(self.axes):
            if index + self.columns >= len(self.axes):
                axes.set_xlabel(x)
            if index % self.columns == 0:
                axes.set_ylabel(y)

    def _legend_on(self, parent: Any, **placing: Any) -> Any:
        legend = parent.legend(list(self.legend.values()), ["-"] * len(self.legend), **placing)
        # Set afterwards, since matplotlib hides a label that starts with an underscore.
        for text, label in zip(legend.get_texts(), self.legend):
            text.set_text(plain(label))
        return legend

    def _add_legend(self, corner: tuple[float, float], width: float) -> Any:
        labels = [plain(label) for label in self.legend]
        longest = max(len(line) for label in labels for line in label.split("\n"))
        columns = max(1, int(width / (longest / CHARACTERS_PER_INCH + 0.5)))
        return self._legend_on(
            self.figure, loc="lower left", borderaxespad=0, columnspacing=1.2,
            ncol=math.ceil(len(labels) / math.ceil(len(labels) / columns)), bbox_to_anchor=corner)

    def finish(self) -> Figure:
        """Adds the legend and the caption, and makes the figure as large as all that it shows."""
        renderer = FigureCanvasAgg(self.figure).get_renderer()
        box = self.figure.get_tightbbox(renderer)
        corner = (box.x0 / self.width, (box.y1 + 0.05) / self.height)
        legends = [self._add_legend(corner, box.width)] if self.legend else []
        caption = self.figure.text(box.x0 / self.width, (box.y0 - 0.1) / self.height,
                                   plain(self.caption, int(box.width * 18), lines=12), fontsize=7,
                                   color="0.25", verticalalignment="top")
        to_inches = self.figure.dpi_scale_trans.inverted()
        whole = Bbox.union([box, *(part.get_window_extent(renderer).transformed(to_inches)
                                   for part in (*legends, caption))]).padded(0.08)
        shrunk = (Affine2D().scale(self.width, self.height).translate(-whole.x0, -whole.y0)
                  .scale(1 / whole.width, 1 / whole.height))
        self.figure.set_size_inches(whole.width, whole.height)
        for axes in self.figure.axes:
            axes.set_position(axes.get_position(original=True).transformed(shrunk))
            axes.set_in_layout(True)
            axes.apply_aspect()
        for legend in legends:
            legend.set_bbox_to_anchor(shrunk.transform(corner))
        caption.set_position(tuple(shrunk.transform(caption.get_position())))
        # A notebook then shows it, even if pyplot has not been imported.
        setattr(self.figure, "_repr_png_", partial(_as_png, self.figure))
        return self.figure

    def save(self, stem: Path, formats: Sequence[str]) -> list[Path]:
        self.finish()
        stem.parent.mkdir(parents=True, exist_ok=True)
        paths = [stem.with_name(f"{stem.name}.{extension}") for extension in formats]
        for path in paths:
            # Without a date, the same result gives the same file.
            undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(path.suffix[1:])
            self.figure.savefig(path, metadata=undated)
        return paths


class SheetOnAxes(Sheet):
    """One panel in the user's own figure, whose layout stays theirs. It has no caption."""

    def __init__(self, axes: Any) -> None:
        self.figure, self.axes, self.columns = axes.figure, [axes], 1
        self.legend = {}

    def finish(self) -> Figure:
        self._legend_on(self.axes[0])
        return self.figure
