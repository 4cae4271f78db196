"""The formats that declare their nodes and edges, and telling them apart."""
