"""Django admin, behind the dashboard's sign-in."""
