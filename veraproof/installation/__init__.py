"""What every process on one database has to agree on."""
