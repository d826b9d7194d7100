"""Print pip constraints that hold each dependency to the lowest version that we declare."""

import re
from pathlib import Path

declared = re.findall(r'"([\w-]+)>=([\d.]+)', Path("pyproject.toml").read_text("utf-8"))
print(*(f"{name}=={version}" for name, version in declared if name != "hatchling"), sep="\n")
