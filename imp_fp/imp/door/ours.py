"""The extensions that come with the library, by name."""

from typing import Final

from imp_fp.imp.extensions import (
    assertion, choice, exceptions, for_loop, goto, heap, output, repeat,
)  # fmt: skip

OURS: Final = {
    file.EXTENSION.name: file.EXTENSION
    for file in (repeat, for_loop, assertion, output, choice, heap, exceptions, goto)
}
