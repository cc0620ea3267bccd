import hashlib

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords


class User(AbstractUser):
    """A superuser is an administrator, who acts as staff on every program."""

    is_demo = models.BooleanField(default=False, editable=False)
    sso_subject = models.CharField(max_length=255, blank=True, editable=False)  # the identity provider's id

    class Meta:
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"), name="user_name_unique", violation_error_message="That user name is taken."
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def is_office(self) -> bool:
        """May start programs and keep the list of organizations."""
        return self.is_superuser or self.memberships.filter(role=Role.STAFF).exists()


class Organization(models.Model):
    name = models.CharField(max_length=100)
    cage_code = models.CharField("CAGE code", max_length=10, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"),
                name="organization_name_unique",
                violation_error_message="There is already an organization of that name.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("organization-edit", args=[self.pk])


class Role(models.TextChoices):
    STAFF = "staff", "Program office staff"
    CONTRACTOR = "contractor", "Contractor"
    MANAGER = "manager", "Manager"


class Membership(models.Model):
    program = models.ForeignKey("programs.Program", models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)
    organization = models.ForeignKey(
        Organization,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="memberships",
        help_text="A contractor sees only the items that this organization supplies.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ["user__username"]
        constraints = [
            models.UniqueConstraint(fields=["program", "user"], name="one_role_per_program"),
            models.CheckConstraint(
                condition=~models.Q(role="contractor", organization=None),
                name="contractor_has_organization",
                violation_error_message="A contractor needs an organization.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user} as {self.get_role_display().lower()}"


class Token(models.Model):
    """Only the digest is stored, so a copy of the database opens nothing."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode()).hexdigest()

    @property
    def is_valid(self) -> bool:
        return self.revoked_at is None and self.expires_at > timezone.now() and self.user.is_active


class LogEntry(models.Model):
    """It holds names rather than links, so that it outlasts what it is about."""

    class Event(models.TextChoices):
        SIGNED_IN = "signed_in", "Signed in"
        SIGNED_OUT = "signed_out", "Signed out"
        REFUSED = "refused", "Sign-in refused"
        RIGHTS = "rights", "Rights changed"
        PASSWORD = "password", "Password changed"
        TWO_FACTOR = "two_factor", "Two-factor sign-in changed"
        TOKEN = "token", "API token changed"

    at = models.DateTimeField(default=timezone.now)
    event = models.CharField(max_length=20, choices=Event)
    username = models.CharField(max_length=150)
    actor = models.CharField(max_length=150, blank=True)
    address = models.CharField(max_length=45, blank=True)
    detail = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_event_display()}: {self.username}"
