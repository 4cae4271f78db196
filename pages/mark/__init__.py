"""The page on which a teacher checks a class's solutions."""
