import pytest

from tui_app.desktop import chromium


@pytest.fixture
def installed_chromium():
    return chromium.find() or pytest.skip("no browser of the Chromium family is installed")
