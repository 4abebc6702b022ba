"""All of a tenant's data as one ZIP."""
