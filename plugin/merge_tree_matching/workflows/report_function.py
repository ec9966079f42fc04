from .report.function import write_report  # noqa: F401
