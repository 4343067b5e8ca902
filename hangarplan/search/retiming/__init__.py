"""Rounds for work in shifts that choose the times of all work and the stays first, and the crews after.

The ordinary moves keep a crew for every unit, so where staff is short, hardly any of them succeeds. Here the
crews are left open, and `problem/forced_work.py` says what a timetable will cost. A move takes a small part
of the time, and may overload the staff at a price.
"""
