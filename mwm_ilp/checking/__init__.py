"""Judging anyone's answer: the one grader, behind ``verify``, ``compare`` and ``draw``."""
