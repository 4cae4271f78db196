"""What each result says, in one or two plain sentences. docs/model.md has the method."""
