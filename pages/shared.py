from rdcore._ui import frame
from rdcore._ui.pages import shared

frame.enter()
shared.draw()
