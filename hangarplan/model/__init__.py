"""Instances, plans and settings as frozen values, and the checks that make them valid. It does no I/O."""
