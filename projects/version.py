"""The versions of the program and of its file format."""

VERSION = "0.1.0"
FORMAT = 1
