"""The compiled dynamic program that solves the pricing problem."""
