"""The door: what a file needs to add a construct to IMP, or to replace one of its rules."""

from imp_fp.imp.door.constructs import NewAexp, NewBexp, NewCom, Spelling, construct
from imp_fp.imp.door.errors import ExtensionError
from imp_fp.imp.door.extension import Extension
from imp_fp.imp.door.operands import operands

__all__ = [
    "Extension", "ExtensionError", "NewAexp", "NewBexp", "NewCom", "Spelling", "construct",
    "operands",
]  # fmt: skip
