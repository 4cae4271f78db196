"""Starting the browser."""

import shutil

WHOLE_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
WITHOUT_WINDOWS = "chromium-headless-shell"  # the same engine, on which the tests take a quarter less time


def launch(playwright, *, reads_profile=False):
    """Return the Chromium on PATH, or else Playwright's own, which `make test` installs."""
    names = WHOLE_BROWSERS if reads_profile else (WITHOUT_WINDOWS, *WHOLE_BROWSERS)
    found = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=found, args=["--disable-gpu"])
