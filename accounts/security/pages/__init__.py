"""The profile page, and the forms that it leads to."""
