"""The search. It sees the lengths of whole routes and never coordinates, distances or d_opt."""
