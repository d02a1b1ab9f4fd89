"""Code → programs of sums → coders over buffers; bytes ↔ symbols; C export."""
