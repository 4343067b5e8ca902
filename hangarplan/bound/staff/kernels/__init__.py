"""The compiled dynamic program."""
