"""[fits] in windstore.toml."""

from windstore.settings.section import Section


class FitSettings(Section):
    pass
