from rdcore._ui import frame, impact_page

frame.enter()
impact_page.draw()
