"""The hook by which a value shows itself in a notebook."""


class Displayed:
    __slots__ = ()

    def _repr_html_(self) -> str:
        from imp_fp.rendering.notebook import display

        return display(self)
