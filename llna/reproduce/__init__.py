"""Recompute the paper's figures and numbers, and compare them with what it says."""

from llna.reproduce.report import Report, reproduce

__all__ = ["Report", "reproduce"]
