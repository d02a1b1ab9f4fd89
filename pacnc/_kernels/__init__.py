"""Words, strips and index tables, in Cython over plain C. Knows no groups or graphs."""
