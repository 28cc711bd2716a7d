from .ground.greens.mindlin import Mindlin as Mindlin
from .ground.greens.layered import Layered as Layered
