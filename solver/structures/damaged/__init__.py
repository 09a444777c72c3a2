"""Frames and single sections whose timber is damaged by lasting load."""
