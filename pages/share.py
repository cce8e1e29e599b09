from rdcore._ui import frame
from rdcore._ui.pages import share

frame.enter()
share.draw()
