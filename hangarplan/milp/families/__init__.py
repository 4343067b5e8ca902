"""Constraint families. The monolithic model, both stages and the compact model are assembled from them."""
