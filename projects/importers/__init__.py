"""Reading the tables that people bring: snow records, test results and survey sheets."""
