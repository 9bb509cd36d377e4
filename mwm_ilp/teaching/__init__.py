"""Showing the user's own network: `lessons` explains, `model_files` exports, `pictures` draws."""
