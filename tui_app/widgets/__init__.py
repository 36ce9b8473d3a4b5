"""Widgets draw the state that they are given, and post a message when the user acts."""
