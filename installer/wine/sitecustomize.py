"""Python runs this as it starts under Wine 8. It hides two ways in which that differs from Windows."""

import sys
import time
from functools import partial

if sys.platform == "win32":
    import _winapi

    # Wine ends the process that calls it, and shutil manages without.
    del _winapi.CopyFile2
    # Windows' clock ticks 64 times a second. Wine's is so fine that Dask waits for ever for two equal readings.
    time.time = partial(lambda fine: fine() * 64 // 1 / 64, time.time)
