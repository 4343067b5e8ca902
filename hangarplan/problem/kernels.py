"""The penalties of a stay, made known to the compiler. Only kernels import this, since Numba loads slowly."""

from hangarplan.problem import penalties
from hangarplan.runtime.compiler import inline

wait_cost, late_cost = inline(penalties.wait_cost), inline(penalties.late_cost)
stay_cost = inline(penalties.stay_cost)
