"""The customer's side of a session: the page and the phone-to-server protocol."""
