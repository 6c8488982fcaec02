"""How many runs the machine can take at a time."""

import os


def usable_cores() -> int:
    """A container or a batch job may allow fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
