"""Step 3: holds each measure against its threshold."""
