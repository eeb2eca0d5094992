"""The tutor, the marker and the exercise generator. No terminal I/O and no wording."""
