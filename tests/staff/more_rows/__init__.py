"""Each module's `add_rows(partner, session)` adds its app's rows, and to `partner.secrets`."""
