"""The compiled sweep."""
