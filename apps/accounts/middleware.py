import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import BACKEND_SESSION_KEY, logout
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts import sso


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every page needs a signed-in user unless it says otherwise."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., HttpResponseBase]) -> Any:
        # A redirect would put the sign-in page inside the part of the page being refreshed.
        if getattr(request, "htmx", False):
            return HttpResponseClientRefresh()
        return super().handle_no_permission(request, view_func)


def start_idle_clock(request: HttpRequest, **kwargs: Any) -> None:
    request.session["signed_in_at"] = time.time()


class IdleTimeoutMiddleware(MiddlewareMixin):
    """The last activity is kept in a signed cookie, so that reading a page never waits for a database write."""

    def process_request(self, request: HttpRequest) -> None:
        if request.user.is_authenticated:
            seen = request.get_signed_cookie("seen", "0", salt=request.session.session_key or "")
            if time.time() - max(float(seen), request.session.get("signed_in_at", 0)) > settings.IDLE_SECONDS:
                logout(request)
                messages.info(request, "You were signed out after a time with no activity.")

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        is_poll = request.method == "GET" and "HX-Request" in request.headers
        if (key := request.session.session_key) and not is_poll:
            options: dict[str, Any] = {"httponly": True, "samesite": "Lax", "secure": settings.SESSION_COOKIE_SECURE}
            response.set_signed_cookie("seen", str(time.time()), salt=key, **options)
        return response


class SecondFactorMiddleware(MiddlewareMixin):
    """Until the code is given, a password opens nothing. With single sign-on, the provider sees to this."""

    def process_request(self, request: HttpRequest) -> HttpResponseBase | None:
        user: Any = request.user
        if not user.is_authenticated or user.is_verified() or request.session[BACKEND_SESSION_KEY] == sso.BACKEND:
            return None
        if request.path in (reverse("two-factor"), reverse("sign-out")):
            return None
        if not settings.REQUIRE_TWO_FACTOR and not user.totpdevice_set.filter(confirmed=True).exists():
            return None
        if "HX-Request" in request.headers:
            return HttpResponseClientRefresh()
        return redirect(reverse("two-factor", query={"next": request.get_full_path()}))
