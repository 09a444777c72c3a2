"""EN 1995-1-1 clauses and the properties of timber."""
