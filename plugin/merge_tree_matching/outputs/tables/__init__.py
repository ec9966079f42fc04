"""Results as named columns, and as CSV or numpy files. Imports what `outputs` may."""
