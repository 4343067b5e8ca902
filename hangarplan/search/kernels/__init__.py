"""The compiled core of the search. Each module builds on those before it in this list.

chance   random numbers and a small sort
books    booking crews, and taking a move back
costs    what a visit costs
space    where a stay can stand
stays    when it can come and go
crews    when its work is done, and by whom
rebuild  putting a visit back
moves    what a move takes out
anneal   the entry points
"""
