"""The unit of each input key."""

_KEYS_BY_UNIT = {
    "m": """x y at size diameter outline holes thickness length wall_thickness free_length depth
        depths water_depth raft_size raft_element_size reference_depth deck_offset
        pile_segment basement_size line spacing height hinge_length
        displacement settlement correlation_length""",
    "kPa": """young cohesion pressure shaft_friction tip_bearing lateral_pressure bearing
        wall_friction base_friction""",
    "kPa/m": "young_gradient",
    "m/s": "shear_wave_velocity",
    "1/s": "velocity_gradient",
    "m/s²": "acceleration peak",
    "t/m³": "density",
    "t": "mass deck_mass",
    "deg": "rake azimuth friction_angle",
    "kN": "vertical horizontal horizontal_x horizontal_y force push_in pull_out",
    "kN/m": "axial_stiffness",
    "kN/m³": "shaft_modulus",
    "kN·m": "moment moment_x moment_y moment_z yield_moment cracking_moment",
    "1/m": "yield_curvature",
    "Hz": "frequencies max_frequency damping_frequencies",
    "s": "time_step duration times",
}
_UNITS = {key: unit for unit, keys in _KEYS_BY_UNIT.items() for key in keys.split()}
_EXCEPTIONS = {
    ("LineLoad", "vertical"): "kN/m",
    ("LineLoad", "horizontal"): "kN/m",
    ("Pressure", "horizontal"): "kPa",
    ("GroundMovement", "horizontal"): "m",
}


def unit_of(key: str, owner: str = "") -> str:
    """The unit of a key of the class named `owner`; "" for a pure number or a name."""
    return _EXCEPTIONS.get((owner, key), _UNITS.get(key, ""))
