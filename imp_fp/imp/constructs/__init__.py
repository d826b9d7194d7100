"""The further constructs that come with the library, a file for each."""

from imp_fp.core.old_names import what_it_held

__getattr__ = what_it_held(__name__)
