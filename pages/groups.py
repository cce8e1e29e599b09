"""An earlier address of the Explore page."""

from rdcore._ui import frame

frame.go("Explore")
