from rdcore._ui.pages import explore

explore.draw()
