"""Link tables in CSV, TSV and xlsx."""
