"""Sample requests and answers for the OpenAPI document."""

CREDENTIALS = {"email": "you@example.com", "password": "Choose-your-own-1"}
USER = {
    "user_id": "b4d2e6f8-1a3c-4e5b-8d7f-9c0a2b4d6e81",
    "tenant_id": "7a9e4c10-52b3-4f6d-a8e1-0d3c5b7f9a24",
    "email": CREDENTIALS["email"],
    "role": "Admin",
}
TOKENS = {"access_token": "eyJhbGciOi...", "refresh_token": "eyJhbGciOi...", "token_type": "Bearer"}
