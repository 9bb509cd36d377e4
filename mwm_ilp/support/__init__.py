"""Tools that know nothing of networks. Of ``mwm_ilp``, they import only ``errors``."""
