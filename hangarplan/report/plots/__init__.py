"""The plots. Each is one function that draws on the `Axes` it is given."""
