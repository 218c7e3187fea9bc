"""[extremes] in windstore.toml."""

from windstore.settings.section import Section


class ExtremesSettings(Section):
    pass
