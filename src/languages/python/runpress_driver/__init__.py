"""The parts of the driver, in a package so that no name of theirs is in the way."""
