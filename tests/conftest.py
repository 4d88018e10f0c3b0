import pytest

from harness.server import Server


@pytest.fixture(scope="session")
def api(tmp_path_factory):
    """One server with default settings, for the tests that do it no harm."""
    with Server(tmp_path_factory.mktemp("api")) as server:
        yield server
        assert not [line for line in server.logged() if line["level"] != "info"]
