"""From bytes to text, lines and numbers."""
