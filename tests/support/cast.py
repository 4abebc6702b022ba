from functools import cached_property

from django.test import Client
from rest_framework.test import APIClient

from accounts import services, tokens
from accounts.keys.services import create_api_key
from accounts.models import Role, User

PASSWORD = "Correct-horse-1"


class Partner:
    """A signed-up business. `client` calls the API with its Bearer token."""

    def __init__(self, email, role=Role.ADMIN, tenant=None):
        self.email = email
        self.password = PASSWORD
        if tenant is None:
            self.user = services.sign_up(email, PASSWORD, role)
        else:
            self.user = User(email=email, role=role, tenant=tenant)
            self.user.set_password(PASSWORD)
            self.user.save()
        self.tenant = self.user.tenant
        self.client = APIClient()
        self.log_in()

    def log_in(self):
        """Get fresh tokens, as a test must after moving the clock."""
        self.tokens = tokens.issue(self.user)
        self.client.credentials(HTTP_AUTHORIZATION=f"Bearer {self.tokens['access_token']}")

    @cached_property
    def pages(self):
        """A client that is signed in to the dashboard."""
        client = Client()
        client.force_login(self.user)
        return client

    def add_teammate(self, role, email=None):
        return Partner(email or f"{role.lower()}.{self.email}", role, self.tenant)

    def scoped_key_client(self, *scopes, environment="production"):
        key, secret = create_api_key(self.tenant, environment, scopes=list(scopes))
        return client_for_key({"api_key": str(key.key), "api_secret": secret})

    def create_key(self, environment="sandbox"):
        response = self.client.post("/api/v1/api-keys", {"environment": environment})
        assert response.status_code == 201, response.content
        return response.json()

    def key_client(self, environment="sandbox"):
        """A client that calls the API with a new key, as the partner's server would."""
        return client_for_key(self.create_key(environment))


def client_for_key(key):
    client = APIClient()
    client.credentials(HTTP_X_API_KEY=key["api_key"], HTTP_X_API_SECRET=key["api_secret"])
    return client
