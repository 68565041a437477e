"""Words and states: automata, and the ways to define one."""
