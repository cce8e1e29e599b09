from rdcore._ui.pages import budget

budget.draw()
