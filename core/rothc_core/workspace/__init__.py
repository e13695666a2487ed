"""A user's folders, the results stored in them, and what is out of date."""
