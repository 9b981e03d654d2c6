from automation.gui.widgets import *
