"""Independent storms, picked out of the hours."""

import numpy as np

from windstore.stats.arrays import Floats, Ints


def independent_peaks(hours: Ints, values: Floats, separation: int) -> Ints:
    """The positions of the values that nothing within less than `separation` hours beats; of equals, the first."""
    padding = np.full(separation, separation)
    times = np.concatenate([hours[:1].sum() - padding, hours, hours[-1:].sum() + padding])
    heights = np.pad(values, separation)
    peaks = np.flatnonzero(heights > 0)
    for lag in range(1, separation):
        time, height = times[peaks], heights[peaks]
        earlier = (heights[peaks - lag] >= height) & (time - times[peaks - lag] < separation)
        later = (heights[peaks + lag] > height) & (times[peaks + lag] - time < separation)
        peaks = peaks[~(earlier | later)]
    return peaks - separation


def cut_below(peaks: Floats, count: int) -> float | None:
    """A threshold that the `count` highest peaks and their equals pass; None if no peak would be left under it.

    It lies halfway between two peaks. A threshold on a recordable value would add half a recording step to every
    excess, or take it away, and the error would grow with the return period.
    """
    if len(peaks) <= count:
        return None
    lowest = np.sort(peaks)[-count]
    under = peaks[peaks < lowest]
    return float(lowest + under.max()) / 2 if len(under) else None
