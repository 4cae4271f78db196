"""Starting the browser."""

import shutil

WHOLE_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
WITHOUT_WINDOWS = "chromium-headless-shell"  # the same engine, which opens pages faster


def launch(playwright, *, whole=False):
    """Return the Chromium on PATH, or else Playwright's own, which `make test` installs.

    Only the `whole` browser reads a profile's settings, and has the speed that users see.
    """
    names = WHOLE_BROWSERS if whole else (WITHOUT_WINDOWS, *WHOLE_BROWSERS)
    found = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=found, args=["--disable-gpu"])
