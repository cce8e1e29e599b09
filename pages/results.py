from rdcore._ui import frame
from rdcore._ui.pages import results

frame.enter()
results.draw()
