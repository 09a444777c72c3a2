"""The calculations. `solver.analyses.run` is the entry; importing this package alone loads nothing heavy."""
