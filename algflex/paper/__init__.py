"""The paper's table, its repertoire, and the atlas."""
