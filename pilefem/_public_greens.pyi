from .ground.greens.mindlin import Mindlin as Mindlin
