"""Claims as e-mail: the messages, and the SMTP server of `serials/mail.toml`.

Of a record's text only the address reaches a header, and only if it is a plain one.
"""

import os
import re
import smtplib
import ssl
from contextlib import suppress
from dataclasses import dataclass
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate, make_msgid
from pathlib import Path
from typing import Self

from gesp.control.model import Delivery
from isis import IsisError
from isis.applications import find_file, from_table, one_line, printable, read_toml

SETTINGS_FILE = "mail.toml"
PASSWORD_VARIABLE = "GESP_SMTP_PASSWORD"
_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_ADDRESS = re.compile(r"[A-Za-z0-9_%+'-]+(\.[A-Za-z0-9_%+'-]+)*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+")
_MESSAGE_ID = re.compile(r"<[0-9.]+@[A-Za-z0-9.-]+>")
_ACCEPTED = range(200, 300)


@dataclass
class MailSettings:
    sender: str = ""
    host: str = ""
    port: int = 0
    security: str = "starttls"
    user: str = ""
    # In seconds.
    timeout: int = 60


def is_address(text: str) -> bool:
    return len(text) <= 254 and bool(_ADDRESS.fullmatch(text))


def mail_settings(folder: Path, needs_server: bool) -> MailSettings:
    """`folder` is the ledger's."""
    found = find_file(folder, SETTINGS_FILE)
    path = found or folder / SETTINGS_FILE
    settings = from_table(MailSettings, read_toml(path), str(path)) if found else MailSettings()
    if needs_server and not (settings.host and settings.sender):
        raise IsisError(f'{path}: to send e-mail, set host = "smtp.example.org" and sender = "you@example.org" here.')
    if settings.sender and not is_address(settings.sender):
        raise IsisError(f"{path}: the sender must be a plain address, such as you@example.org.")
    if settings.security not in _PORTS:
        raise IsisError(f"{path}: security must be starttls, tls or none, not {settings.security!r}.")
    if not (0 <= settings.port <= 65535 and 1 <= settings.timeout <= 3600):
        raise IsisError(f"{path}: the port must be at most 65535, and the timeout from 1 to 3600 seconds.")
    if needs_server and settings.user:
        if settings.security == "none":
            raise IsisError(f"{path}: a password is never sent in the clear. Set security to starttls or tls.")
        if not os.environ.get(PASSWORD_VARIABLE):
            raise IsisError(f"{path} names a user. Put the password in the environment, as {PASSWORD_VARIABLE}.")
        if not (settings.user + os.environ[PASSWORD_VARIABLE]).isascii():
            raise IsisError(f"{path}: the user and the password can only have ASCII characters.")
    return settings


def message_id(settings: MailSettings, earlier: str) -> str:
    """A letter keeps the one that it has, so that a second copy is known for what it is."""
    if _MESSAGE_ID.fullmatch(earlier):
        return earlier
    return make_msgid(domain=settings.sender.partition("@")[2] or "gesp.invalid")


def message(settings: MailSettings, to: str, subject: str, identifier: str, text: str, is_draft: bool) -> bytes:
    """A mail program opens a draft ready to be sent."""
    mail = EmailMessage(SMTP)
    if settings.sender:
        mail["From"] = settings.sender
    mail["To"], mail["Subject"], mail["Date"], mail["Message-ID"] = to, subject, formatdate(localtime=True), identifier
    if is_draft:
        mail["X-Unsent"] = "1"
    mail.set_content(printable(text) + "\n", cte="quoted-printable")
    return mail.as_bytes()


class Server:
    """It connects when the first message is sent, and again if the connection is lost."""

    def __init__(self, settings: MailSettings) -> None:
        self._settings = settings
        self._smtp: smtplib.SMTP | None = None
        self._unreachable = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hang_up()

    def send(self, to: str, data: bytes) -> tuple[Delivery, str]:
        """What became of it, and why. Only a break after the text has begun to go leaves that unknown."""
        if self._unreachable:
            return Delivery.REFUSED, self._unreachable
        try:
            smtp = self._smtp or self._connect()
        except (OSError, UnicodeError) as error:
            self._hang_up()
            self._unreachable = f"{one_line(self._settings.host)} cannot be used: {_cause(error)}"
            return Delivery.REFUSED, self._unreachable
        has_begun = False
        try:
            _require(*smtp.mail(self._settings.sender))
            _require(*smtp.rcpt(to))
            has_begun = True
            _require(*smtp.data(data))
        except OSError as error:
            self._hang_up()
            is_refusal = isinstance(error, smtplib.SMTPResponseException) and error.smtp_code >= 400
            return Delivery.UNKNOWN if has_begun and not is_refusal else Delivery.REFUSED, _cause(error)
        return Delivery.SENT, ""

    def _connect(self) -> smtplib.SMTP:
        settings = self._settings
        # Naming ourselves spares a look-up of this machine's name, which can take many seconds.
        place = settings.host, settings.port or _PORTS[settings.security], settings.sender.partition("@")[2]
        if settings.security == "tls":
            self._smtp = smtplib.SMTP_SSL(*place, timeout=settings.timeout, context=ssl.create_default_context())
        else:
            self._smtp = smtplib.SMTP(*place, timeout=settings.timeout)
        if settings.security == "starttls":
            self._smtp.starttls(context=ssl.create_default_context())
        self._smtp.ehlo_or_helo_if_needed()
        if settings.user:
            self._smtp.login(settings.user, os.environ[PASSWORD_VARIABLE])
        return self._smtp

    def _hang_up(self) -> None:
        if self._smtp:
            with suppress(OSError):
                self._smtp.quit()
            self._smtp.close()
        self._smtp = None


def _require(code: int, reply: bytes) -> None:
    if code not in _ACCEPTED:
        raise smtplib.SMTPResponseException(code, reply)


def _cause(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPResponseException):
        reply = error.smtp_error
        return one_line(f"{error.smtp_code} {reply.decode(errors='replace') if isinstance(reply, bytes) else reply}")
    return one_line(getattr(error, "strerror", None) or str(error)).rstrip(".")
