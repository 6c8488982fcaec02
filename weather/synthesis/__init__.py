"""Years for sites that have only monthly means."""
