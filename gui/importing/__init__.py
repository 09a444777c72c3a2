"""The dialogs that import test results, snow records and survey sheets."""
