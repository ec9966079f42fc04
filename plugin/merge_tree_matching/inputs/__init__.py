"""Trees from whatever a user brings. Imports `datasets` and all before it, but no output."""
