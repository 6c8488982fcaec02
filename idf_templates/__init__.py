"""A `System` becomes an EnergyPlus input file, through eppy, from small parts."""
