"""The files of optical controllers and planning tools, which hold spectrum."""
