"""The compiled core of the search, which joins a floor model and a work model through their interfaces."""
