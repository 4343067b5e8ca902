"""Load."""


def load_kernels():
    pass
