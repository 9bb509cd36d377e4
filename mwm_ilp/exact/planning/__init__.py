"""Questions about the tree itself, second objectives, and other optimal sets."""
