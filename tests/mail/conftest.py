import pytest

from tests.mail.servers import MailServer


@pytest.fixture
def smtp(home):
    """Starts real SMTP servers, and points the home's settings at the last one."""
    servers = []

    def start(**arguments):
        servers.append(MailServer(home, **arguments))
        return servers[-1]

    yield start
    for server in servers:
        server.stop()
