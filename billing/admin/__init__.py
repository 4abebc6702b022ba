from billing.admin import documents, payers, plans

__all__ = ["documents", "payers", "plans"]
