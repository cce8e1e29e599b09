from rdcore._ui.pages import share

share.draw()
