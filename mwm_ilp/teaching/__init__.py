"""The models and algorithms, shown for the user's own network.

A lesson yields the blocks of `document`, which `markup` and `latex` set. Both lessons and model
files take their content from the objects of `mwm_ilp.formulations`, and add only names.
"""

from .explanation import Explanation
from .lessons import explain
from .model_files import ModelFile, export

__all__ = ["Explanation", "ModelFile", "explain", "export"]
