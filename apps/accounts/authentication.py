from rest_framework import authentication, exceptions

from apps.accounts.models import Token, User


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.objects.select_related("user").filter(digest=Token.digest_of(key)).first()
        if token is None or not token.is_valid:
            raise exceptions.AuthenticationFailed("The token is unknown, expired or revoked.")
        return token.user, token
