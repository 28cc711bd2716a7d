"""Static loading with slip, gaps, yielding elements and strain-dependent ground."""
