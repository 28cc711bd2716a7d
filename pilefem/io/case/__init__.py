"""Case files: TOML in, a model and an analysis out."""
