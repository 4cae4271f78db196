"""The dashboard's machinery. The pages themselves are in the top-level `pages` folder."""
