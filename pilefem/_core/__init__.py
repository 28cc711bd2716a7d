"""What every layer shares: errors, validated values, array types, limits and progress."""
