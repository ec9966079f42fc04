import csv
import io

import pytest

from merge_tree_matching.cli import main


@pytest.fixture
def mtmd(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        try:
            found = main([str(one) for one in arguments])
        except SystemExit as stop:
            found = stop.code
        out, err = capfd.readouterr()
        assert found == status, err
        return list(csv.reader(io.StringIO(out))), err

    return run
