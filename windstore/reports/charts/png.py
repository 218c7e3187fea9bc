"""A chart of bars and lines as PNG, because mail programs do not show SVG."""

import io

from windstore.reports.charts.marks import GREY, GRID, Bars, Chart, Line


def chart_png(chart: Chart) -> bytes:
    """1200 pixels wide, to be shown at half that."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 2.8), dpi=200)
    plot = figure.add_axes((0.095, 0.16, 0.88, 0.8), axisbelow=True)
    for mark in chart.marks:
        if isinstance(mark, Bars):
            plot.stairs(mark.height, [*mark.left, mark.right[-1]], fill=True, color=mark.colour, label=mark.label)
        elif isinstance(mark, Line):
            style = (0, mark.dashes) if mark.dashes else "-"
            plot.plot(mark.x, mark.y, color=mark.colour, linestyle=style, linewidth=1.3, label=mark.label)
    for drawn, axis in ((plot.xaxis, chart.x), (plot.yaxis, chart.y)):
        drawn.set_ticks([value for value, _ in axis.ticks], [label for _, label in axis.ticks])
        drawn.set_label_text(axis.title, color=GREY, fontsize=8)
    plot.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high))
    plot.tick_params(colors=GREY, labelsize=8, length=0)
    plot.grid(axis="y", color=GRID)
    plot.spines[["left", "top", "right"]].set_visible(False)
    plot.spines["bottom"].set_color(GREY)
    plot.legend(frameon=False, fontsize=8, loc="upper right")
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=200, facecolor="white", metadata={"Software": None})
    return picture.getvalue()
