"""``python -m mwm_ilp`` is the ``mwm`` command."""

import os
import sys

if __name__ == "__main__":
    # Python puts the working folder first, where a user's heuristics.py would hide our package.
    if sys.path[0] == os.getcwd():
        sys.path.append(sys.path.pop(0))

    from .cli import main

    main()
