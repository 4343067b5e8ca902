"""The methods of Qin et al. (2020) and their greedy start. They are frozen at the rules of format 1."""
