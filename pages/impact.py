from rdcore._ui import frame
from rdcore._ui.pages import impact

frame.enter()
impact.draw()
