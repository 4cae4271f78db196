"""Edge lists and adjacency matrices: the formats that mark nothing, so that their layout must be worked out."""
