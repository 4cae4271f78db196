"""The HTML that every visit begins with. It names the files in the store in place of Dash's own."""

import re
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import dash
from dash.fingerprint import check_fingerprint

from llna.web.server.static import sources
from llna.web.server.static.store import Store

_SCRIPT_TAG = re.compile(r'<script src="([^"]*)"></script>')


class Dashboard(dash.Dash):
    """A Dash app whose page shows a text at once, and needs few files, which browsers keep."""

    def __init__(self, name: str, *, assets_folder: str, url_base_pathname: str, **options: Any) -> None:
        self._store = store = Store()
        prefix, bundles = url_base_pathname, sources.dash_bundles()
        bundles_url = prefix + store.publish(bundles)
        self._bundle_urls = {path: bundles_url + path for path in bundles}
        self._plotly_url = prefix + store.publish(sources.plotly_bundle()) + sources.PLOTLY
        self._assets_url = prefix + store.publish(sources.assets(Path(assets_folder)))
        template = files(__package__).joinpath("index.html").read_text(encoding="utf-8")
        for name_in_template, url in {"prefix": prefix, "assets": self._assets_url, "plotly": self._plotly_url}.items():
            template = template.replace(f"{{%{name_in_template}%}}", url)
        super().__init__(
            name,
            assets_folder=assets_folder,
            assets_path_ignore=[f"^{sources.MODULES_FOLDER}$"],
            external_scripts=[{"src": f"{self._assets_url}{sources.MODULES_FOLDER}/main.js", "type": "module"}],
            index_string=template,
            requests_pathname_prefix=prefix,
            routes_pathname_prefix=unquote(prefix),
            **options,
        )
        # The classic scripts call into the modules, which have all run by this event.
        self.renderer = 'addEventListener("DOMContentLoaded", () => new DashRenderer());'
        self.server.register_blueprint(store.routes, url_prefix=unquote(prefix).rstrip("/"))

    def pack_files(self) -> None:
        """Compress the files now, to spare the first visitor the wait. A process that serves no pages need not."""
        self._store.pack()

    def strip_relative_path(self, path: str) -> str | None:
        """Return a page's path without the prefix. Dash's router decodes the path, but not the prefix."""
        decoded_prefix = self.config.routes_pathname_prefix.rstrip("/")
        if path and path.startswith(decoded_prefix):
            return path.removeprefix(decoded_prefix).strip("/")
        return super().strip_relative_path(path)

    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        """Return the page. When debugging, Dash's own addresses stay, as it reloads those files after an edit."""
        if not self._dev_tools.hot_reload:
            parts["css"] = parts["css"].replace(f'href="{self.get_asset_url("")}', f'href="{self._assets_url}')
            parts["scripts"] = self._with_kept_scripts(parts["scripts"])
        return super().interpolate_index(**parts)

    def _config(self) -> dict[str, Any]:
        # The renderer takes Plotly's address from here only if it believes that address to be another server's.
        return super()._config() | {"serve_locally": False, "plotlyjs_url": self._plotly_url}

    def _with_kept_scripts(self, tags: str) -> str:
        named = set()

        def new_tag(tag: re.Match[str]) -> str:
            url = self._kept_url(tag[1])
            if url is None or url in named:
                return ""
            named.add(url)
            return f'<script src="{url}"></script>'

        return _SCRIPT_TAG.sub(new_tag, tags)

    def _kept_url(self, url: str) -> str | None:
        """Return where to find one of the scripts that Dash lists, or None if no page needs it."""
        if url.startswith(self.get_asset_url("")):
            return self._assets_url + sources.CLASSIC_SCRIPTS
        path, _ = check_fingerprint(url.partition("_dash-component-suites/dash/")[2])
        return None if path.startswith(sources.UNUSED_BUNDLES) else self._bundle_urls.get(path, url)
