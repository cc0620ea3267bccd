import email
import email.policy
import socketserver
import threading

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from apps.accounts.models import Membership, Role
from apps.notifications import mail
from apps.notifications.models import Notification
from apps.notifications.services import notify
from config.smtp import MailServer, mail_server


class Postbox(socketserver.StreamRequestHandler):
    """Just enough SMTP."""

    def handle(self):
        self.wfile.write(b"421 Busy\r\n" if self.server.busy else b"220 Ready\r\n")
        while not self.server.busy and (line := self.rfile.readline()):
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 Go on\r\n")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.mails.append(email.message_from_bytes(content, policy=email.policy.default))
            self.wfile.write(b"250 OK\r\n")


@pytest.fixture
def postbox(settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Postbox) as server:
        server.mails, server.busy = [], False
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.EMAIL_HOST_USER, settings.EMAIL_USE_TLS, settings.EMAIL_USE_SSL = "", False, False
        settings.PUBLIC_URL = "https://reltrack.example.org"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def tell(cast, text="Receiver failed"):
    notify(cast.program, item_id=None, text=text, url="/programs/radar/", roles=[Role.STAFF])


def let_time_pass():
    Notification.objects.exclude(mail_due_at=None).update(mail_due_at=timezone.now())


def test_a_notice_is_mailed_once_with_its_link(cast, postbox):
    tell(cast)
    mail.send_due()
    let_time_pass()
    mail.send_due()
    [sent] = postbox.mails
    assert (sent["To"], sent["Subject"]) == ("staff@example.org", "[Radar] Receiver failed")
    assert "https://reltrack.example.org/programs/radar/" in sent.get_content()


@pytest.mark.parametrize("text", ["a\r\nBcc: x@example.org", "ü\u2028\x85\x0bBcc: x" * 40, "=?utf-8?q?=0ABcc:_x?="])
def test_a_users_text_cannot_break_a_header(cast, postbox, text):
    tell(cast, text)
    mail.send_due()
    [sent] = postbox.mails
    assert "Bcc" not in sent
    assert sent["Subject"].isprintable()


def test_a_failed_send_is_tried_again_later(cast, postbox):
    tell(cast)
    postbox.busy = True
    mail.send_due()
    postbox.busy = False
    mail.send_due()
    assert not postbox.mails
    let_time_pass()
    mail.send_due()
    assert len(postbox.mails) == 1


def test_six_failures_end_the_attempts(cast, postbox):
    tell(cast)
    postbox.busy = True
    for _ in range(8):
        mail.send_due()
        let_time_pass()
    assert Notification.objects.get().mail_attempts == 6


def test_of_two_servers_only_one_claims_a_notice(cast, postbox):
    tell(cast)
    copies = [Notification.objects.get() for _ in range(2)]
    assert [mail.claim(copy) for copy in copies] == [True, False]


def test_someone_who_has_left_gets_no_mail(cast, postbox):
    tell(cast)
    Membership.objects.all().delete()
    mail.send_due()
    assert not postbox.mails


def test_the_chore_does_not_wait_for_the_mail_server(postbox, monkeypatch):
    answered, rounds = threading.Event(), []
    monkeypatch.setattr(mail, "send_due", lambda: rounds.append(answered.wait(10)))
    mail.start_sending()
    mail.start_sending()
    [sender] = [thread for thread in threading.enumerate() if thread.name == "mail"]
    answered.set()
    sender.join()
    assert rounds == [True]


def test_nothing_is_queued_without_a_mail_server(cast, settings):
    settings.EMAIL_HOST = ""
    tell(cast)
    assert Notification.objects.get().mail_due_at is None


def test_the_address_gives_the_server():
    assert mail_server("smtp://relay") == MailServer("relay", 25)
    assert mail_server("smtp://me:p%40ss@relay:587") == MailServer("relay", 587, "me", "p@ss", starttls=True)
    assert mail_server("smtp+tls://relay") == MailServer("relay", 587, starttls=True)
    assert mail_server("smtps://relay") == MailServer("relay", 465, ssl=True)


@pytest.mark.parametrize("url", ["relay:25", "http://relay", "smtp://", "smtp://me:hunter2/x@relay", "smtp://relay:x"])
def test_a_bad_address_is_refused_without_repeating_it(url):
    with pytest.raises(ImproperlyConfigured, match="RELTRACK_SMTP_URL") as refusal:
        mail_server(url)
    assert "hunter2" not in str(refusal.value)
