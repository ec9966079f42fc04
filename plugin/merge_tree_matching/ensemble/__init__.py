"""The distances of many trees, and how their pairs are shared out."""
