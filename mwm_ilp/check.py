"""Only for pickles: those of the release 8f729b3 look for `Fault` here."""

from .core.tree_check import Fault as Fault
