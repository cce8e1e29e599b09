from rdcore._report import note_lines

__all__ = ["note_lines"]
