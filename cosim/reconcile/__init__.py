"""How far the two engines differ, and why."""
