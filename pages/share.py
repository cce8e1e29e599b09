from rdcore._ui import frame, share_page

frame.enter()
share_page.draw()
