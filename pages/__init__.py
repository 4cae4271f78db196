"""The dashboard's pages, a module or a folder for each. What only one page needs lies with it."""
