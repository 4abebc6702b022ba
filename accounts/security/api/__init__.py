"""The routes by which users look after their own sign-in.

None takes an Idempotency-Key: a stored answer is shared by the whole tenant, and would give out
tokens or recovery codes again without a fresh proof.
"""
