"""Reading and writing cities, routes and projects."""
