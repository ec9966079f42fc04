"""The report: `making.py` gathers what `outputs/report/` shows. Imports what `workflows` may."""
