"""Give a page or an API view under programs/KEY/ its `access`."""

from typing import Any

from django.http import HttpRequest
from django.views.generic import View
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.views import APIView

from apps.accounts.access import Access, Right
from apps.accounts.models import User


def signed_in(request: HttpRequest | Request) -> User:
    assert isinstance(request.user, User)  # the middleware and the API's default permission see to it
    return request.user


class InProgram(View):
    right = Right.VIEW
    access: Access

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.access = Access.for_user(signed_in(request), kwargs["key"])
        request.access = self.access  # type: ignore[attr-defined]  # for filters and the page frame
        # The record comes first, so that a hidden one answers 404 whatever the user's rights.
        self.load()
        self.access.require(self.right)
        return super().dispatch(request, *args, **kwargs)

    def load(self) -> None:
        """Fetch what the address names."""


class InProgramApi(APIView):
    read_right = Right.VIEW
    write_right = Right.MANAGE
    access: Access

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.access = Access.for_user(signed_in(request), kwargs["key"])
        request.access = self.access  # type: ignore[attr-defined]  # for filters and serializers
        self.load()
        self.access.require(self.read_right if request.method in SAFE_METHODS else self.write_right)

    def load(self) -> None:
        """Fetch what the address names."""
