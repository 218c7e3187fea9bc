"""[mail] in windstore.toml."""

from windstore.settings.section import Section


class MailSettings(Section):
    pass
