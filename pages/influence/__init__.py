"""The Influence page. Each question has its own `requests`, `draw` and `own_settings`."""
