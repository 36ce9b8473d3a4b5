"""One screen for each tab, and the dialogs that open over them."""
