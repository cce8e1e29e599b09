from rdcore._ui import frame, groups_page

frame.enter()
groups_page.draw()
