"""Charts: `marks` and `axes` describe one, and `svg` and `png` draw it.

There is no plotting library, because loading one and drawing twenty figures costs more than all the rest of a report.
"""
