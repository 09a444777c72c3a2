"""The Condition step: decay, and what the survey found."""
