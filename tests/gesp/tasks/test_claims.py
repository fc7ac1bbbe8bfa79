import socket
from datetime import date
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

import gesp
from isis import IsisError
from tests.gesp.tasks.conftest import add_title, set_fields
from tests.samples import copy_fixture

MARCH, MAY = date(2024, 3, 1), date(2024, 5, 10)


def references(result):
    return [(letter.reference, letter.issues) for letter in result.letters]


def test_claims_by_supplier_title_and_issue(centre):
    centre.subscribe(add_title(centre, {10: "Annales", 34: "Other"}), first="no. 1, January 2024")
    assert references(centre.claim(supplier="other", today=MAY)) == [("C20240510-1", 2)]
    assert references(centre.claim("revue", issue=2, today=MAY)) == [("C20240510-2", 1)]
    assert references(centre.claim("revue", today=MAY)) == [("C20240510-3", 1), ("C20240510-2", 1)]
    assert references(centre.claim("revue", issue=2, today=date(2024, 5, 11))) == [("C20240511-1", 1)]
    with pytest.raises(IsisError, match="not due until"):
        centre.claim("revue", issue=4, today=MAY)
    with pytest.raises(IsisError, match="No subscription has a supplier"):
        centre.claim(supplier="nobody")


def test_the_history_outlives_the_claim(centre):
    assert "Revue des essais, order CMD-24-1" in centre.claim(today=MARCH).letters[0].text
    centre.claim(today=date(2024, 4, 1))
    centre.answer(1, True, note="Reprinting", today=date(2024, 4, 2))
    centre.checkin(1, issue=2, today=date(2024, 4, 3))
    assert centre.claim(today=date(2024, 5, 1)).letters == []
    centre.claim(today=MAY)
    centre.checkin(1, issue=1, today=MAY)
    assert [(row.reference, row.answer) for row in centre.history(1, issue=1)] == [
        ("C20240301-1", ""),
        ("R20240401-1", "yes"),
        ("C20240510-1", ""),
    ]
    assert references(centre.claim(1, issue=3, today=date(2024, 7, 2))) == [("C20240702-1", 1)]


class Postbox:
    """An SMTP server's handler, which can refuse, or drop the line before it answers."""

    def __init__(self):
        self.messages, self.fault = [], ""

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802 (aiosmtpd's name)
        if self.fault == "recipient" and address == "claims@example.org":
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.fault == "text":
            return "554 Looks like spam"
        self.messages.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        if self.fault == "silence":
            server.transport.close()
        return "250 OK"


def use_server(centre, port):
    settings = f'sender = "centre@example.org"\nhost = "127.0.0.1"\nport = {port}\nsecurity = "none"\n'
    (centre.db.path.parent / "serials" / "mail.toml").write_text(settings)


@pytest.fixture
def postbox(centre):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    controller = Controller(Postbox(), hostname="127.0.0.1", port=port, server_hostname="test", ready_timeout=60)
    controller.start()
    use_server(centre, port)
    yield controller.handler
    controller.stop()


def test_a_message_is_sent_only_on_request_and_only_once(centre, postbox):
    (letter,) = centre.claim(email=True, today=MARCH).letters
    written = message_from_bytes(letter.path.read_bytes(), policy=policy.default)
    assert (written["To"], postbox.messages, centre.db[1].get(45)) == ("claims@example.org", [], "C20240301-1")
    for _ in range(2):
        assert centre.claim(send=True, today=MARCH).complete
    ((_, sent),) = postbox.messages
    assert (sent["Message-ID"], "X-Unsent" in sent) == (written["Message-ID"], False)
    assert "v. 20:no. 1" in sent.get_content()


@pytest.mark.parametrize("fault", ["recipient", "text"])
def test_a_refused_message_is_no_claim(centre, postbox, fault):
    postbox.fault = fault
    result = centre.claim(send=True, today=MARCH)
    assert (result.complete, result.letters[0].path, centre.db[1].get(45)) == (False, None, "")
    assert "was not sent: 55" in result.notices[0]
    postbox.fault = ""
    assert [letter.kind for letter in centre.claim(send=True, today=MAY).letters] == ["claim"]
    assert [row.delivery for row in centre.history(1, issue=1)] == ["e-mail refused", "e-mail sent"]


def test_one_refusal_does_not_stop_the_others(centre, postbox):
    centre.subscribe(add_title(centre, {10: "Annales"}), first="no. 1, January 2024", supplier="Zed; z@example.org")
    postbox.fault = "recipient"
    centre.claim(send=True, today=MARCH)
    assert [to for to, _ in postbox.messages] == [["z@example.org"]]


def test_a_message_of_unknown_fate_goes_again_only_on_request(centre, postbox):
    postbox.fault = "silence"
    assert not centre.claim(send=True, today=MARCH).complete
    postbox.fault = ""
    for day in (MARCH, date(2024, 3, 2)):
        assert "--resend C20240301-1" in centre.claim(send=True, today=day).notices[0]
    assert (len(postbox.messages), centre.db[1].get(45)) == (1, "C20240301-1")
    assert centre.claim(resend="C20240301-1", today=date(2024, 3, 3)).complete
    assert len({message["Message-ID"] for _, message in postbox.messages}) == 1 < len(postbox.messages)


def test_without_a_server_nothing_is_claimed(centre):
    with pytest.raises(IsisError, match=r"mail\.toml: to send e-mail"):
        centre.claim(send=True, today=MARCH)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        use_server(centre, deaf.getsockname()[1])
        assert "cannot be used" in centre.claim(send=True, today=MARCH).notices[0]
    assert centre.db[1].get(45) == ""


def test_text_from_records_cannot_add_a_header(centre, postbox):
    extra = "\r\nBcc: x@example.org\r\n.\r\n"
    set_fields(centre, 1, {1: f"Centre{extra}", 10: f"Revue{extra}", 34: f"Agence{extra}", 37: extra})
    centre.subscribe(add_title(centre, {34: "B", 36: f"^eb@example.org{extra}"}), first="no. 1, January 2024")
    result = centre.claim(send=True, today=MARCH)
    ((recipients, message),) = postbox.messages
    assert (recipients, message["Bcc"]) == (["claims@example.org"], None)
    assert "Yours faithfully" in message.get_content()
    assert "is no e-mail address" in result.notices[0]


def test_a_ledger_of_the_first_version_keeps_its_claims_and_gains_the_new_fields(tmp_path):
    folder = copy_fixture("gesp-with-serials", tmp_path / "old")
    old_fdt = (folder / "serials" / "ISSUES.FDT").read_bytes()
    with gesp.open(folder, "r+") as centre:
        before = [(row.reference, row.answer) for row in centre.history("s4")]
        assert [answer for _, answer in before] == ["yes"]
        assert [row.kind for row in centre.history("s2", issue=3)] == ["claim", "reminder"]
        centre.claim("s4", today=date(1996, 4, 25))
        assert [(row.reference, row.answer) for row in centre.history("s4")] == [*before, ("C19960425-1", "")]
    new_fdt = (folder / "serials" / "ISSUES.FDT").read_bytes()
    assert new_fdt.startswith(old_fdt)
    assert new_fdt.count(b"CLAIM OR REMINDER") == 1
