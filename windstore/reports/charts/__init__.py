"""Charts: `marks` and `axes` describe one, and `svg` and `png` draw it.

Pages get SVG written here, because a report's fifteen charts would take matplotlib longer than all the rest of it.
"""
