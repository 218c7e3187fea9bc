"""A real SMTP server on loopback, which can be told to misbehave."""

import socket
import ssl
from email import message_from_bytes, policy
from functools import cache

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.homes import configure


@cache
def authority():
    return trustme.CA()


def server_context(name):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority().issue_cert(name).configure_cert(context)
    return context


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class MailServer:
    def __init__(self, home, security="none", password=None, certified="127.0.0.1", **options):
        self.home, self.security, self.password, self.port = home, security, password, free_port()
        self.messages = []
        self.recipients = []
        """Every address that was offered, taken or not."""
        self.replies = {}
        """What to answer in place of 250, by address."""
        self.logins = 0
        self.on_message = lambda connection: "250 OK"
        if security == "tls":
            options |= {"ssl_context": server_context(certified)}
        if security == "starttls":
            options |= {"tls_context": server_context(certified), "require_starttls": True}
        if password:
            options |= {"authenticator": self._check, "auth_require_tls": security == "starttls"}
        self._options, self._controller = options, None
        authority().cert_pem.write_to_path(home.path / "ca.pem")
        self.configure()
        self.start()

    def configure(self, **changes):
        settings = {"host": "127.0.0.1", "port": self.port, "security": self.security, "ca_file": "ca.pem"}
        settings |= {"username": "wind@example.org" if self.password else None, **changes}
        lines = [f"{key} = {value!r}" for key, value in settings.items() if value is not None]
        return configure(self.home, "\n".join(["[mail]", *lines]))

    def start(self):
        self._controller = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", **self._options)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def _check(self, server, session, envelope, mechanism, given):
        self.logins += 1
        right = (given.login, given.password) == (b"wind@example.org", self.password.encode())
        return AuthResult(success=right, handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.recipients.append(address)
        if self.password and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if address not in self.replies:
            envelope.rcpt_tos.append(address)
        return self.replies.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return self.on_message(server.transport)
