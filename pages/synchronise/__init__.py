"""The Synchronise page. Each mode has its own `requests`, `backdrop`, `preview`, `draw` and `own_settings`."""
