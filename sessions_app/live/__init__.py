"""The WebSocket that follows a session."""
