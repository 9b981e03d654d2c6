plot_sources = files('diverging.c', 'ink.c', 'level-lines.c', 'plot.c')
