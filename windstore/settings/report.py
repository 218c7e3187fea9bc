"""[report] in windstore.toml."""

from windstore.settings.section import Section


class ReportSettings(Section):
    pass
