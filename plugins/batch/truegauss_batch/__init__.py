"""truegauss-batch: the suite's filters over many files, in one headless GIMP.

`worker` and `export` run in GIMP's Python and do what needs GIMP. The rest runs outside, so that
whatever becomes of GIMP, it can say which file failed, clean up, and go on.
"""
