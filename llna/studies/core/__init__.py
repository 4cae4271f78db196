"""What all studies share: the request, the result, the ensemble of networks and starts, and exports."""
