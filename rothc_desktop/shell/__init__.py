"""The main window, its commands, and the windows that only it opens."""
