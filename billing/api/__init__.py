"""The Billing routes."""
