"""What is claimed: real fields, recurrences, their terms and their closure properties."""
