from rdcore._ui.pages import results

results.draw()
