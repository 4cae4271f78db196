"""Tipping: few nodes that bring a network to life."""
