"""The Study view."""
