"""Figures. Each draws tables and computes no result."""
