"""Lower bounds for the default method. They see a problem only through `relaxation.relax`."""
