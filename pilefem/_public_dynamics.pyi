from .elements.lumped import Dashpot as Dashpot
from .elements.lumped import PointMass as PointMass
from .elements.nonlinear_beam import NonlinearBeam as NonlinearBeam
from .elements.spring import Spring as Spring
from .materials.laws import ElasticPlastic as ElasticPlastic
from .materials.laws import Hyperbolic as Hyperbolic
from .materials.laws import Takeda as Takeda
