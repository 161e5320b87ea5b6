"""Files and downloads in, clean series out."""
