"""Members sized to 100 % by the code, and the reliability that this gives them."""
