"""Reads files without GIMP. Only `server` may import the modules that need OpenImageIO."""
