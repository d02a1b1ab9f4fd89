"""Groups, coefficient rings, group algebras, ideals, spectra and covering radius."""
