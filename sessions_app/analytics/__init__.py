"""Figures about sessions, computed in SQL. The API and the admin routes share them."""
