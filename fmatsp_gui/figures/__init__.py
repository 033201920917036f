"""What each chart shows, as plain data, and its print rendering."""
