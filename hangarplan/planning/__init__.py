"""Answers to a planner's questions about a plan. They place aircraft and work only through the search."""
