"""Jobs that need both an input and an output. Imports `inputs`, `outputs` and all before them."""
