"""Green's functions of the ground, and their tables by depth pair and distance."""
