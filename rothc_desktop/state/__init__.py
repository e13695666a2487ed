"""What outlasts a window: the session, settings, drafts of unsaved edits and the error log."""
