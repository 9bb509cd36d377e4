"""Results in the forms that people hand on: text, tables of the tree, and files by their ending."""
