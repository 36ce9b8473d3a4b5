"""A run is a stream of events: made in a child process, checked here, folded into a state."""
