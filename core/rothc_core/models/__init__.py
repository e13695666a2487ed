"""The carbon models, and the one engine that runs them all."""
