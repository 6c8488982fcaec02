"""The compiled model. A block of cases advances together: each stage is a short loop over the block's lanes.

The loops are free of branches and of exp(), so that the compiler turns them into vector instructions. A single run is
a block with one lane, and so has the same physics and the same numbers as a sweep.
"""
