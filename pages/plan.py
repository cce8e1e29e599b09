from rdcore._ui import frame
from rdcore._ui.pages import plan

frame.enter()
plan.draw()
