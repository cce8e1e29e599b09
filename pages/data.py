from rdcore._ui import frame
from rdcore._ui.pages import data

frame.enter()
data.draw()
