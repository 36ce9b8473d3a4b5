"""The parts of the Tiling screen."""
