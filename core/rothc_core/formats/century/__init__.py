"""The files of Colorado State University's CENTURY 4.7. Its own names for things are used only here."""
