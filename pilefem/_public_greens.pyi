from .elements.check import check_element as check_element
from .elements.material_point import MaterialPoint as MaterialPoint
from .elements.symbolic import SymbolicElement as SymbolicElement
from .ground.greens.check import check_greens_function as check_greens_function
from .ground.greens.layered import Layered as Layered
from .ground.greens.mindlin import Mindlin as Mindlin
from .materials.check import check_material as check_material
