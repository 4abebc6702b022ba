"""`veraproof models`: fetches the networks that `scoring.networks` names."""
