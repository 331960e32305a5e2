"""Measuring Purview: scoring, ablation, the slip generator and rule selection."""
