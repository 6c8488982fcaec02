"""The description of a system and the native hourly model of it."""
