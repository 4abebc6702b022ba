"""Sign-in security: profiles, signed-in devices, the lockout and the second factor."""
