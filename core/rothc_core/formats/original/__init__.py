"""The files of the original Windows program."""
