"""What every layer needs from the outside world: errors, limits, files and time."""
