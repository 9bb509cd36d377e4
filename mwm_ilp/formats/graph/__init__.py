"""Graphs whose nodes and links are records with attributes."""
