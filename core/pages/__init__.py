"""What the dashboard's pages share, whichever app they belong to."""
