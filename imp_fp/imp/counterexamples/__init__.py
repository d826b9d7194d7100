"""Questions about programs and rules that are answered by trying them."""

from typing import Final

STORES: Final = 1000
"""How many stores the search for a difference tries."""
FUEL: Final = 20_000
"""The most steps of each run in that search."""
