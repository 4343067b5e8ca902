"""Plan an aircraft maintenance hangar."""

__version__ = "0.1.0"
