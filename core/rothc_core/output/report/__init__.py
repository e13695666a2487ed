"""Reports on a study: as text, typeset as a PDF, and as a workbook."""
