"""The prover."""


def serve(link, problem):
    pass
