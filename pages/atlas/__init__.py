"""The Atlas page, and the data that its scripts draw from."""
