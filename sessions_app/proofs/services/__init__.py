"""Every change to a proof, a key, a link or a binding. Other apps need only these three."""

from sessions_app.proofs.services.proofs import exported, forget, sign_proof

__all__ = ["exported", "forget", "sign_proof"]
