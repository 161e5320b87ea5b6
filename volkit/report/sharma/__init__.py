"""Layout and scoring for Sharma (1998)."""
