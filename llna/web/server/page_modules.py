"""Finding the top-level `pages` and `assets`, and importing the pages. That needs no Dash app."""

import importlib
import importlib.util
import pkgutil
import sys
from pathlib import Path

from llna.studies.core.study import all_studies

_PACKAGE = "pages"


def top_folder(name: str) -> Path:
    """Return `pages` or `assets`: inside the package when installed from a wheel, else in the checkout."""
    web = Path(__file__).parents[1]
    return web / name if (web / name).is_dir() else web.parents[1] / name


def import_pages() -> None:
    """Import every page, which thereby declares itself. So do those of the extensions."""
    folder = top_folder(_PACKAGE)
    if list(getattr(sys.modules.get(_PACKAGE), "__path__", ())) != [str(folder)]:
        # By its path, because in a wheel it does not lie where its name says.
        spec = importlib.util.spec_from_file_location(_PACKAGE, folder / "__init__.py")
        assert spec is not None
        sys.modules[_PACKAGE] = importlib.util.module_from_spec(spec)
    for module in pkgutil.iter_modules([str(folder)]):
        importlib.import_module(f"{_PACKAGE}.{module.name}.page" if module.ispkg else f"{_PACKAGE}.{module.name}")
    all_studies()
