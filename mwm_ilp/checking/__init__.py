"""Judging anyone's answer: its faults, its claims and its gap, for ``verify`` and ``draw``.

Whether an answer is a solution is decided by `core.grading` alone, in ``compare`` too.
"""
