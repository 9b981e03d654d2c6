"""Finds what a result lacks, by comparing descriptions of its input, its image and itself."""
