"""Results to a format-neutral document or to JSON. All wording lives here."""
