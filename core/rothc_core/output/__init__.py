"""What is made from results: figures, reports, workbooks and the tables of a batch."""
