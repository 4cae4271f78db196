"""The options that several commands share, and reading their values."""
