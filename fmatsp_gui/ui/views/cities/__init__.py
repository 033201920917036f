"""The Cities view."""
