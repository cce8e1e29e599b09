from rdcore._ui.pages import plan

plan.draw()
