"""The flexibility of the ground between patches, by Galerkin integration of a Green's function."""
