from .materials.limits import Limits as Limits
from .model.basement import Basement as Basement
from .results.nonlinear import NonlinearStaticResult as NonlinearStaticResult
from .solvers.nonlinear.run import CapacityError as CapacityError
from .solvers.nonlinear.stages import Stage as Stage
from .solvers.nonlinear.static import NonlinearStatic as NonlinearStatic
