"""Figures for print. Every piece of text is measured and given its own place, so none is cut or covered."""
