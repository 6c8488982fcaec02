"""The best orientation and size of a system, searched with the native model and checked in EnergyPlus."""
