def pytest_configure(config):
    """A warning that no test expects is a failure."""
    config.addinivalue_line("filterwarnings", "error::merge_tree_matching.MergeTreeWarning")
