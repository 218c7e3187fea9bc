import subprocess
import sys

import pytest

from tests.homes import query
from tests.mail.reports import attachment, outbox, put_report, statuses
from windstore.home import open_home
from windstore.jobs.run import start_run
from windstore.jobs.send import notify_operator
from windstore.store.deliveries import subscribe, undelivered

ANA, BO, CY = (f"{name}@example.org" for name in ("ana", "bo", "cy"))


@pytest.fixture(autouse=True)
def _three_readers(home):
    put_report(home, "A")
    with home.database.write() as session:
        for address in (ANA, BO, CY):
            subscribe(session, "A", address, "daily")


def waiting(home):
    with home.database.read() as session:
        return [delivery.address for delivery in undelivered(session)]


def received(server):
    return [message["To"] for message in server.messages]


@pytest.mark.parametrize(("security", "password"), [("starttls", "s3cret"), ("tls", "s3cret"), ("starttls", "şifre")])
def test_mail_goes_encrypted_and_with_one_login(home, cli, smtp, monkeypatch, security, password):
    server = smtp(security=security, password=password)
    monkeypatch.setenv("WINDSTORE_SMTP_PASSWORD", password)
    cli("send")
    cli("send")
    assert received(server) == [ANA, BO, CY]
    assert server.logins == 1
    assert attachment(server.messages[0]).get_content() == b"%PDF 7.25"
    assert outbox(home) == waiting(home) == []


def test_a_wrong_password_is_never_shown_and_loses_no_mail(home, cli, smtp, monkeypatch):
    server = smtp(security="starttls", password="right")
    assert "WINDSTORE_SMTP_PASSWORD is not" in cli("send", status=1).err
    monkeypatch.setenv("WINDSTORE_DEBUG", "1")
    monkeypatch.setenv("WINDSTORE_SMTP_PASSWORD", "hunter2")
    ended = cli("send", status=1)
    assert "refused the login (535)" in ended.err
    assert "hunter2" not in ended.out + ended.err
    assert not any(b"hunter2" in path.read_bytes() for path in home.path.rglob("*") if path.is_file())
    monkeypatch.setenv("WINDSTORE_SMTP_PASSWORD", "right")
    cli("send")
    assert received(server) == [ANA, BO, CY]


def test_a_server_that_wants_a_login_refuses_nobody_for_good(home, cli, smtp):
    smtp(security="starttls", password="right").configure(username=None)
    assert "mail.username" in cli("send", status=1).err
    assert {status for _, status in statuses(home)} == {"pending"}


@pytest.mark.parametrize("security", ["starttls", "tls"])
@pytest.mark.parametrize(("certified", "ca_file"), [("127.0.0.1", None), ("another.example", "ca.pem")])
def test_an_unverified_server_gets_neither_password_nor_mail(cli, smtp, monkeypatch, security, certified, ca_file):
    server = smtp(security=security, password="s3cret", certified=certified)
    server.configure(ca_file=ca_file)
    monkeypatch.setenv("WINDSTORE_SMTP_PASSWORD", "s3cret")
    assert "cannot be verified" in cli("send", status=1).err
    assert (server.logins, server.recipients) == (0, [])


def test_there_is_no_falling_back_to_plain_text(cli, smtp):
    server = smtp()
    server.configure(security="starttls")
    assert "offers no STARTTLS" in cli("send", status=1).err
    assert server.recipients == []


def test_a_password_crosses_no_network_in_the_clear(cli, smtp, monkeypatch):
    server = smtp(password="s3cret")
    monkeypatch.setattr("windstore.mail.smtp._THIS_MACHINE", ())
    monkeypatch.setenv("WINDSTORE_SMTP_PASSWORD", "s3cret")
    assert "unencrypted" in cli("send", status=1).err
    assert server.logins == 0


def test_a_missing_ca_file_is_named(cli, smtp):
    smtp(security="tls").configure(ca_file="gone.pem")
    assert "gone.pem: No such file or directory. Set mail.ca_file" in cli("send", status=1).err


def test_mail_waits_for_a_server_that_is_down(home, cli, smtp):
    server = smtp()
    server.stop()
    assert f"127.0.0.1:{server.port}" in cli("send", status=1).err
    assert waiting(home) == [ANA, BO, CY]
    server.start()
    cli("send")
    assert received(server) == [ANA, BO, CY]
    assert query(home, "SELECT DISTINCT status, attempts, error FROM delivery_history") == [("sent", 2, None)]


def test_a_refused_address_stops_no_other_and_is_not_tried_again(home, cli, smtp):
    server = smtp()
    server.replies[ANA] = "550 5.1.1 No such user"
    assert "550 5.1.1 No such user" in cli("send", status=1).err
    cli("send")
    assert server.recipients == [ANA, BO, CY]
    assert statuses(home) == [(ANA, "refused"), (BO, "sent"), (CY, "sent")]
    assert waiting(home) == [ANA]

    server.replies.clear()
    cli("subscribe", "A", ANA)
    cli("send")
    assert (received(server), waiting(home)) == ([BO, CY, ANA], [])


@pytest.mark.parametrize("reply", ["450 4.2.0 Greylisted", "421 4.3.2 Shutting down"])
def test_a_temporary_failure_is_tried_again_in_the_next_run(cli, smtp, reply):
    server = smtp()
    server.replies[ANA] = reply
    cli("send", status=1)
    server.replies.clear()
    cli("send")
    assert received(server) == [BO, CY, ANA]


def test_a_mail_that_is_too_large_is_refused(home, cli, smtp):
    smtp(data_size_limit=1000)
    assert "552" in cli("send", status=1).err
    assert {status for _, status in statuses(home)} == {"refused"}


def test_a_dropped_connection_repeats_that_mail_alone_under_its_message_id(cli, smtp):
    server = smtp()
    server.on_message = lambda connection: (len(server.messages) == 1 and connection.abort()) or "250 OK"
    assert "broke off" in cli("send", status=1).err
    cli("send")
    assert received(server) == [ANA, BO, CY, ANA]
    assert server.messages[0]["Message-ID"] == server.messages[3]["Message-ID"]


def test_a_process_killed_in_mid_send_loses_no_mail(home, cli, smtp):
    server = smtp()
    server.on_message = lambda connection: (len(server.messages) == 2 and process.kill()) or "250 OK"
    process = subprocess.Popen([sys.executable, "-m", "windstore", "send"], stderr=subprocess.DEVNULL)
    assert process.wait(60) != 0
    cli("send")
    assert received(server) == [ANA, BO, BO, CY]
    assert server.messages[1]["Message-ID"] == server.messages[2]["Message-ID"]


def test_a_newer_report_replaces_one_that_still_waits(home, cli, smtp):
    server = smtp()
    server.replies[ANA] = "451 Later"
    cli("send", status=1)
    server.replies.clear()
    put_report(home, "A", mean=8.5)
    cli("send")
    assert [status for address, status in statuses(home) if address == ANA] == ["superseded", "sent"]
    assert attachment(server.messages[-1]).get_content() == b"%PDF 8.5"


def test_unsubscribing_cancels_what_was_not_delivered(home, cli, smtp):
    server = smtp()
    server.replies = {ANA: "451 Later", BO: "550 Never"}
    cli("send", status=1)
    cli("unsubscribe", "A", ANA)
    cli("unsubscribe", "all", BO)
    cli("send")
    assert (server.recipients, waiting(home)) == ([ANA, BO, CY], [])


def test_a_notice_to_the_operator_is_kept_until_it_can_be_sent(home, cli, smtp):
    cli("send")
    server = smtp()
    with start_run(open_home(home.path), "run") as run:
        notify_operator(run, "Nobody is set", "to read this")
    server.stop()
    with start_run(server.configure(operator="typo@example.org"), "run") as run:
        notify_operator(run, "2 jobs\nfailed", "Kireçburnu: no data")
        notify_operator(run, "2 jobs\nfailed", "Kireçburnu: no data")
    assert waiting(home) == ["typo@example.org"]

    server.configure(operator="op@example.org")
    server.start()
    cli("send")
    cli("send")
    (notice,) = server.messages
    assert (notice["To"], notice["Subject"]) == ("op@example.org", "2 jobs failed")
    assert notice.get_content().strip() == "Kireçburnu: no data"
