"""What a release promises to every later one. docs/releasing.md explains."""
