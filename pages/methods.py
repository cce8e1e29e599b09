from rdcore._ui.pages import methods

methods.draw()
