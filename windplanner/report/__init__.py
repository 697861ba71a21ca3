"""The client's report, as a PDF. It needs no widgets and no display."""
