"""An earlier address of the Budget page."""

from rdcore._ui import frame

frame.go("Budget")
