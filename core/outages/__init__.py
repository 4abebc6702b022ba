"""What the server does while its database, Redis or storage cannot serve it."""
