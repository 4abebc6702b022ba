"""Records requests and uptime, and reports on them."""
