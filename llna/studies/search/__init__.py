"""The search: listed pools that are halved in rounds, and breeding."""
