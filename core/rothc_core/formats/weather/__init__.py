"""Weather from any table: hourly, daily or monthly, a provider's or one's own."""
