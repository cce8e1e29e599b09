from rdcore._ui.pages import data

data.draw()
