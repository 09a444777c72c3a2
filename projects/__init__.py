"""What is stored: the project, its results, the library and the file. Light to import."""
