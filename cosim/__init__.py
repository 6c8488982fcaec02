"""Solar water heating design with a native model and real EnergyPlus. `__init__.pyi` lists the public API."""

import lazy_loader

# Lazy, so that `cosim --help` and each EnergyPlus child process start without the scientific stack.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
