"""Reading the audit log. It is written in core/audit, which every app can reach."""
