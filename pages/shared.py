from rdcore._ui import frame, shared_page

frame.enter()
shared_page.draw()
