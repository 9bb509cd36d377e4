"""The child process that runs a MIP solver."""

from ..support.children import POSIX, Child

__all__ = ["POSIX", "Child", "child"]

child = Child
