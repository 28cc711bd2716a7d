from .results.stochastic import StochasticResult as StochasticResult
from .solvers.stochastic.highway import capacity_cov as capacity_cov
from .solvers.stochastic.highway import highway_variables as highway_variables
from .solvers.stochastic.study import Stochastic as Stochastic
from .solvers.stochastic.variables import LimitState as LimitState
from .solvers.stochastic.variables import RandomVariable as RandomVariable
