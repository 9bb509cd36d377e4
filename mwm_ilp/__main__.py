"""``python -m mwm_ilp`` is the ``mwm`` command."""

from .cli import main

if __name__ == "__main__":
    main()
