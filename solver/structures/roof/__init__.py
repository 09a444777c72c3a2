"""A roof of purlins on glulam beams, after Miraglia (2011). Units: kN, m, MPa and years."""
