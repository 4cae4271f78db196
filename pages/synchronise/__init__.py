"""The modes of the Synchronise page. Each module has the page's `requests`, `backdrop`, `preview` and `draw`."""
