"""The Idempotency-Key header: a request that is sent again gets the first answer again."""
