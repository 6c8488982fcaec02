from .errors import CosimError as CosimError
from .errors import EngineError as EngineError
from .errors import InputError as InputError
