"""The app and the process that serves it: settings, limits and static files."""
