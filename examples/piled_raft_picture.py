"""Draw the piled raft of the README in 3D, into piled_raft.png. It needs PyVista."""

import pilefem as pf

model = pf.Model(pf.Ground([pf.Layer(young=10e3, poisson=1 / 3)]))
model.add(pf.Raft(size=(30, 30), thickness=1.5, young=21e6))
model.add(pf.Piles(pf.grid((3, 3), spacing=10), diameter=1, length=25, young=25e6))
model.add(pf.Pressure(20))

pf.view(pf.Static().solve(model), "settlement", screenshot="piled_raft.png")
