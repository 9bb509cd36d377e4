"""Networks in and out: `reading` and `writing` are the doors, and each folder is a kind of file."""
