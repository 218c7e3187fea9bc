"""A chart of bars and solid lines as PNG, because mail programs do not show SVG."""

import io
from collections.abc import Sequence

from PIL import Image, ImageDraw, ImageFont

from windstore.reports.charts.axes import Scale
from windstore.reports.charts.marks import GREY, GRID, Bars, Chart, Line
from windstore.reports.fonts import font_file

_SIZE = (2400, 1120)
"""Drawn at twice the final size, since Pillow does not smooth lines."""


def chart_png(chart: Chart) -> bytes:
    """1200 pixels wide, to be shown at half that."""
    picture = Image.new("RGB", _SIZE, "white")
    draw, font = ImageDraw.Draw(picture), ImageFont.truetype(io.BytesIO(font_file("Regular")), 52)
    x, y = Scale(chart.x, 110, _SIZE[0] - 60), Scale(chart.y, _SIZE[1] - 170, 130)
    marks = [mark for mark in chart.marks if isinstance(mark, Bars) or (isinstance(mark, Line) and not mark.dashes)]

    for value, label in chart.y.ticks:
        draw.line([x.start, float(y(value)), x.end, float(y(value))], GRID, 3)
        draw.text((x.start - 22, float(y(value))), label, GREY, font, "rm")
    for value, label in chart.x.ticks:
        draw.text((float(x(value)), y.start + 14), label, GREY, font, "ma")
    draw.text(((x.start + x.end) / 2, y.start + 84), chart.x.title, GREY, font, "ma")
    draw.text((20, 44), chart.y.title, GREY, font, "lm")
    for mark in marks:
        if isinstance(mark, Bars):
            for left, right, top in zip(x(mark.left), x(mark.right), y(mark.height), strict=True):
                draw.rectangle([left, top, max(left, right - 5), y.start], mark.colour)
        else:
            draw.line(list(zip(x(mark.x), y(mark.y), strict=True)), mark.colour, 7, joint="curve")
    draw.line([x.start, y.start, x.end, y.start], GREY, 3)
    _legend(draw, font, marks, x.end)

    png = io.BytesIO()
    picture.reduce(2).save(png, "png", compress_level=3)
    return png.getvalue()


def _legend(draw: ImageDraw.ImageDraw, font: ImageFont.FreeTypeFont, marks: Sequence[Bars | Line], end: float) -> None:
    for mark in reversed(marks):
        start = end - font.getlength(mark.label)
        draw.text((start, 44), mark.label, GREY, font, "lm")
        draw.line([start - 76, 46, start - 16, 46], mark.colour, 36 if isinstance(mark, Bars) else 7)
        end = start - 130
