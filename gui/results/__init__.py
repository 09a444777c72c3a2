"""Results in words, tables and figures: described once, shown on screen and in the report."""
