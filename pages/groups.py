from rdcore._ui import frame
from rdcore._ui.pages import groups

frame.enter()
groups.draw()
