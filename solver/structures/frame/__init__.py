"""A plane frame: its statics, its code check, and its failure under sampled loads and strengths."""
