"""From a study and a design to all that a figure holds, apart from how it is drawn."""
