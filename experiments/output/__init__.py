"""From numbers to files: documents, plots and the output folder."""
