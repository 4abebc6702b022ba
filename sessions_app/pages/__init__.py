"""The dashboard's overview, list of sessions and evidence page."""
