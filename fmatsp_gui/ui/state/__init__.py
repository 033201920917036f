"""What the window knows and has under way. Nothing here draws."""
