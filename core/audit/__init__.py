"""The audit log: who did what, and when. Entries are only ever added."""
