"""Small models that several test modules share."""

import pilefem as pf

YOUNG, POISSON = 2e4, 0.3
UNIFORM = pf.Ground([pf.Layer(young=YOUNG, poisson=POISSON)])
COARSE = pf.Mesh(refinement=0.5)


def model_of(*parts, ground=UNIFORM, **settings):
    model = pf.Model(ground, **settings)
    for part in parts:
        model.add(part)
    return model


def solve(*parts, **settings):
    return pf.Static().solve(model_of(*parts, **settings))


def piles(at=((0, 0),), **changes):
    return pf.Piles(at, **{"diameter": 1.0, "length": 15.0, "young": 2.5e7, **changes})


def cap(size=1.0):
    return pf.Raft(size=(size, size), rigid=True, contact=False)
