"""Single sign-on by OpenID Connect. It opens accounts that exist, and never makes one."""

import logging
from functools import cache
from typing import Any

import jwt
import requests
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import SuspiciousOperation
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from mozilla_django_oidc import auth, views
from mozilla_django_oidc.utils import import_from_settings

from apps.accounts.models import User

logger = logging.getLogger(__name__)
BACKEND = "apps.accounts.sso.Backend"
ENDPOINTS = {
    "OIDC_OP_AUTHORIZATION_ENDPOINT": "authorization_endpoint",
    "OIDC_OP_TOKEN_ENDPOINT": "token_endpoint",
    "OIDC_OP_USER_ENDPOINT": "userinfo_endpoint",
    "OIDC_OP_JWKS_ENDPOINT": "jwks_uri",
}


@cache
def discovery(issuer: str) -> dict[str, str]:
    answer = requests.get(f"{issuer.rstrip('/')}/.well-known/openid-configuration", timeout=settings.OIDC_TIMEOUT)
    answer.raise_for_status()
    return answer.json()


def setting(name: str, *default: Any) -> Any:
    return (
        discovery(settings.OIDC_ISSUER)[ENDPOINTS[name]] if name in ENDPOINTS else import_from_settings(name, *default)
    )


class Backend(auth.OIDCAuthenticationBackend):
    get_settings = staticmethod(setting)

    def __init__(self) -> None:
        """Django makes one for each request. Only a sign-in may wait on the provider."""

    def authenticate(self, request: HttpRequest | None, **kwargs: Any) -> User | None:
        if "nonce" not in kwargs:
            return None
        super().__init__()
        return super().authenticate(request, **kwargs)

    def get_user(self, user_id: int) -> User | None:
        return User.objects.filter(pk=user_id, is_active=True).first()

    def verify_token(self, token: str, **kwargs: Any) -> dict[str, Any]:
        claims = super().verify_token(token, **kwargs)
        audience = claims.get("aud", [])
        ours = settings.OIDC_RP_CLIENT_ID in ([audience] if isinstance(audience, str) else audience)
        if not ours or claims.get("iss") != discovery(settings.OIDC_ISSUER)["issuer"]:
            raise SuspiciousOperation("The token is for another client, or from another issuer.")
        return claims

    def filter_users_by_claims(self, claims: dict[str, Any]) -> QuerySet[User]:
        """A verified address finds the account the first time. After that only the provider's own id does."""
        if known := User.objects.filter(sso_subject=claims["sub"]).exclude(sso_subject=""):
            return known
        verified = claims.get("email") and claims.get("email_verified") in (True, "true")
        return User.objects.filter(email__iexact=claims["email"], sso_subject="") if verified else User.objects.none()

    def update_user(self, user: User, claims: dict[str, Any]) -> User:
        user.sso_subject = claims["sub"]
        user.save(update_fields=["sso_subject"])
        return user


class Start(views.OIDCAuthenticationRequestView):
    get_settings = staticmethod(setting)


class Callback(views.OIDCAuthenticationCallbackView):
    def login_failure(self) -> HttpResponse:
        messages.error(self.request, "No account here has that verified email address. Ask your program office.")
        return redirect("sign-in")


def step(request: HttpRequest, view: Any) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        raise Http404
    try:
        return view.as_view()(request)
    except (requests.RequestException, jwt.PyJWTError, SuspiciousOperation, KeyError) as error:
        logger.warning("Single sign-on failed: %r", error)
        messages.error(request, "The identity provider could not be reached, or its answer was not valid. Try again.")
        return redirect("sign-in")
