"""The compiled model. A block of cases advances together: each stage is a short loop over the block's lanes.

The loops are free of branches and of exp(), so that the compiler turns them into vector instructions. A single run is
a block with one lane, and so has the same physics and the same numbers as a sweep.

Three things silently make a loop several times slower, which `benchmarks/speed.py` shows:
- reading a scalar field of the block inside it (read it into a local first, or make it a field of the lanes);
- choosing between two fields, as in `block.a[i] if x else block.b[i]` (read both first);
- a varying row of `node_c` among many other fields (which is why `lowest_c` repeats the bottom row).
"""
