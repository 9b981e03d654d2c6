"""What runs in GIMP's Python."""
