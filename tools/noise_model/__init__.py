"""Fits the weights by which the denoiser judges noise. docs/noise.md has the method."""
