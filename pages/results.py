from rdcore._ui import frame, results_page

frame.enter()
results_page.draw()
