"""Push a piled raft down to failure, and plot how the load moves from the piles to the raft."""

import math

from matplotlib.figure import Figure

import pilefem as pf

clay = pf.Limits(shaft_friction=50, tip_bearing=900, bearing=300, lift_off=True)
model = pf.Model(pf.Ground([pf.Layer(young=40e3, poisson=0.4, limits=clay)]))
model.add(pf.Raft(size=(12, 12), rigid=True))
model.add(pf.Piles(pf.grid((3, 3), spacing=4), diameter=0.8, length=20, young=25e6))
model.add(pf.Pressure(100))

stages = [pf.Stage(displacement=0.04, steps=10), pf.Stage(displacement=0.16, steps=10)]
curve = pf.NonlinearStatic(stages).solve(model).curve
settlement, total = 1000 * curve["settlement"], curve["vertical_load"]
share = curve["pile_load"][1:] / total[1:]

limits = 9 * math.pi * (0.8 * 20 * 50 + 0.4**2 * 900) + 12**2 * 300
print(f"Ultimate load {total[-1]:,.0f} kN; the limits add up to {limits:,.0f} kN.")
print(f"The piles' share falls from {share[0]:.0%} to {share[-1]:.0%}.")

figure = Figure(figsize=(9, 3.6), layout="constrained")
loads, shares = figure.subplots(1, 2)
for column, label in (("vertical_load", "total"), ("pile_load", "piles"), ("raft_load", "raft")):
    loads.plot(settlement, curve[column] / 1000, label=label)
loads.set(xlabel="settlement (mm)", ylabel="load (MN)")
loads.legend()
shares.plot(total[1:] / 1000, 100 * share, color="C1")
shares.set(xlabel="total load (MN)", ylabel="piles' share (%)", ylim=(0, 100))
figure.savefig("piled_raft_failure.png", dpi=120)
