"""The soil organic matter submodel of CENTURY 4.0, carbon only."""
