"""Reads files without GIMP. Each library that it uses may be missing."""
