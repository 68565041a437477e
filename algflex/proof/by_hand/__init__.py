"""Arguments to check with pencil and paper. Each gives None where it would be too long."""
