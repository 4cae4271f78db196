"""The Learn page, and the words of its tour."""
