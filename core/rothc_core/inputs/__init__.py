"""Frozen, validated values: weather, soil, management, scenarios and measurements."""
