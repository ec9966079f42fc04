"""PNG pictures, made without a display. Imports what `outputs` may, and `drawing`."""
