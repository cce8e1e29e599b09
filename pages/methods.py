from rdcore._ui import frame, methods_page

frame.enter()
methods_page.draw()
