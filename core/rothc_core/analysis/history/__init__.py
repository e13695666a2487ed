"""From a field history as entered to monthly carbon."""
