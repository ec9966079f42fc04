"""The first link: the distance of the diagrams alone. Imports `tree`."""
