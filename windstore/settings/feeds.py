"""[feeds] in windstore.toml."""

from windstore.settings.section import Section


class FeedSettings(Section):
    pass
