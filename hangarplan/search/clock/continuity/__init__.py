"""Keep people with one aircraft and zone, by changes to a finished schedule that cost nothing.

`exchanges` lets pieces trade places, `teams` lets people trade seats, and `joining` makes pieces longer.
"""
