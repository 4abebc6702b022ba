"""The dashboard pages of a Master_Admin."""
