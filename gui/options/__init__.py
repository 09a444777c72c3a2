"""The Options step: remedies, their comparison, and questions asked the other way round."""
