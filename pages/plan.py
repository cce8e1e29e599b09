from rdcore._ui import frame, plan_page

frame.enter()
plan_page.draw()
