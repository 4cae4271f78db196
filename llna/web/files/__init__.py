"""Files that visitors send and fetch: uploads with their preview, exports, and reopening those."""
