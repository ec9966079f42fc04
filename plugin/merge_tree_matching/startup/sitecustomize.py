"""Lets ParaView 5.11 load Python plugins under Python 3.11, which has no `inspect.getargspec`.

The launcher puts this folder on PYTHONPATH. A fix inside the plugin would run too late.
"""

import inspect
import os
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec

if not hasattr(inspect, "getargspec"):
    vars(inspect)["getargspec"] = inspect.getfullargspec

# This file hides the sitecustomize of the system or the user, so it runs that one too.
_here = os.path.dirname(os.path.realpath(__file__))
sys.path[:] = [folder for folder in sys.path if os.path.realpath(folder) != _here]
_hidden = PathFinder.find_spec("sitecustomize", sys.path)
if _hidden and _hidden.loader:
    _hidden.loader.exec_module(module_from_spec(_hidden))
