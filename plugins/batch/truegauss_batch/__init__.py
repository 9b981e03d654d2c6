"""truegauss-batch: the suite's filters over many files, in headless GIMPs.

| package   | runs in               | does                                                       |
| --------- | --------------------- | ---------------------------------------------------------- |
| `in_gimp` | GIMP's Python         | loads, filters and exports                                 |
| `reading` | a process of its own  | reads what a file holds, with libraries other than GIMP's  |
| `checks`  | the command's process | holds GIMP's image and the result against what was read    |

The rest runs in the command's process too, so that whatever becomes of the other two, it can say
which file failed, clean up, and go on. That process needs only Python's standard library.
"""
