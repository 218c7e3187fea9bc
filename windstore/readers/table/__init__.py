"""Any ordinary table: CSV, TSV or Excel."""
