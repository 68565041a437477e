"""What a computation is about: one protocol, and each kind behind it."""
