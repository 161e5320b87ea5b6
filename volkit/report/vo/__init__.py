"""Layout and scoring for Vo (2009)."""
