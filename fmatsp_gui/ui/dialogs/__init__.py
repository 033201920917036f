"""Dialogs. None blocks: each opens, and calls back with the answer."""
