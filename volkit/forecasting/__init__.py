"""Rolling studies and their cache."""
