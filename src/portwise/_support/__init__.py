"""What every layer may use: errors, settings and optional imports."""
