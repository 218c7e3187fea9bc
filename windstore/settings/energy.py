"""[energy] in windstore.toml."""

from windstore.settings.section import Section


class EnergySettings(Section):
    pass
