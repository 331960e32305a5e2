"""Measures Purview and fits its judge: scoring, ablation, training, the slip generator and rule selection."""
