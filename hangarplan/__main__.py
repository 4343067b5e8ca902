"""Run the command line as ``python -m hangarplan``."""

from hangarplan.cli import main

if __name__ == "__main__":
    main()
