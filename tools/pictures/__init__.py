"""Makes the manual's pictures in the real GIMP. automation/run.py runs each FILTER.py."""
