"""Tools that know nothing of networks. They import nothing of ours but ``errors``."""
