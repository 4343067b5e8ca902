"""The constraint families from which the monolithic model and stage two are assembled."""
