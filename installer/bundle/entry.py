"""What the bundle's programs run."""

import os
import sys
from pathlib import Path

from windplanner.cli.main import main

for stream in ("stdout", "stderr"):
    if getattr(sys, stream) is None:  # A Windows program without a console has neither.
        setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
sys.exit(main())
