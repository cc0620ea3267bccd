"""An OpenID Connect provider on loopback, which signs in whoever its `claims` name."""

import base64
import hashlib
import json
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa


def new_key():
    return rsa.generate_private_key(65537, 2048)


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.key, self.claims = f"http://127.0.0.1:{self.server_port}", new_key(), {}
        self.signing_key = self.key

    def authorize(self, address):
        """Returns where the browser is sent back to."""
        assert address.startswith(f"{self.url}/authorize?")
        self.asked = dict(parse_qsl(urlsplit(address).query))
        return f"{self.asked['redirect_uri']}?code=granted&state={self.asked['state']}"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site = self.server
        paths = {
            "authorization_endpoint": "authorize",
            "token_endpoint": "token",
            "userinfo_endpoint": "me",
            "jwks_uri": "keys",
        }
        key = jwt.algorithms.RSAAlgorithm.to_jwk(site.key.public_key(), as_dict=True) | {"kid": "1", "alg": "RS256"}
        discovery = {"issuer": site.url} | {name: f"{site.url}/{path}" for name, path in paths.items()}
        self.answer({"/keys": {"keys": [key]}, "/me": site.claims}.get(self.path, discovery))

    def do_POST(self):
        site, sent = self.server, dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        challenge = (
            base64.urlsafe_b64encode(hashlib.sha256(sent["code_verifier"].encode()).digest()).decode().rstrip("=")
        )
        assert (sent["client_secret"], challenge) == ("hush", site.asked["code_challenge"])
        claims = {
            "iss": site.url,
            "aud": "reltrack",
            "exp": time.time() + 60,
            "nonce": site.asked["nonce"],
        } | site.claims
        self.answer({"access_token": "t", "id_token": jwt.encode(claims, site.signing_key, "RS256", {"kid": "1"})})

    def answer(self, value):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(value).encode())
