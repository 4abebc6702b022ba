"""Turns an uploaded file into a logo that is safe to serve, or says why not."""
