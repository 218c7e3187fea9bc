"""A recording's good hours, with no database."""

from collections.abc import Iterable

from windstore.intake.flags import flag_hours
from windstore.intake.hours import Hours, join_hours, to_hours
from windstore.intake.samples import Samples, join, merge, stretches
from windstore.readers.recording import Recording
from windstore.settings.quality import QualitySettings
from windstore.stats.arrays import Ints


def flagged_hours(*recordings: Recording) -> tuple[Hours, Ints]:
    """The hours and flags that a new station would get from these recordings, at the default settings."""
    quality = QualitySettings()
    samples: Iterable[Samples] = stretches(recordings[0], load=0)
    for recording in recordings[1:]:
        samples = [merge(join(list(samples)), join(list(stretches(recording, load=0))))]
    parts = [to_hours(part, quality.max_speed) for part in samples]
    hours = join_hours(parts or [to_hours(join([]), quality.max_speed)])
    return hours, flag_hours(hours, quality)
