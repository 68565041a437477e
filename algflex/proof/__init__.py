"""Claims, written proofs and the checker."""
