from rdcore._ui import frame
from rdcore._ui.pages import methods

frame.enter()
methods.draw()
