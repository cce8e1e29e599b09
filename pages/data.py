from rdcore._ui import data_page, frame

frame.enter()
data_page.draw()
