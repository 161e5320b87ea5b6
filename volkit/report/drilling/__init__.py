"""Layout and scoring for chapter 2 of Pastor (2016)."""
