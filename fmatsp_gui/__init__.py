"""Factorization machines with annealing on the travelling salesman problem."""
