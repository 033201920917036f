"""Long work that the window and the command line share: studies, exports, the reproduction."""
