"""What the whole of CENTURY needs: constants, a site, plants, operations and their schedule."""
