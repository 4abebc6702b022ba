"""What every app's admin.py is built from."""
