"""What a file needs to add a construct to IMP, or to replace one of its rules."""

from imp_fp.core.parts import Stack, Table
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import Jump, NewAexp, NewBexp, NewCom, Spelling
from imp_fp.imp.errors import ExtensionError
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.operands import operands

__all__ = [
    "Extension", "ExtensionError", "Jump", "NewAexp", "NewBexp", "NewCom", "Spelling", "Stack",
    "Table", "construct", "operands",
]  # fmt: skip
