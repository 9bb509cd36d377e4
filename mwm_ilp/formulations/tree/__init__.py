"""The model of the tree itself, which alone can state every question of a planner."""

from .model import TreeModel

__all__ = ["TreeModel"]
