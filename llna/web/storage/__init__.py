"""What the server keeps: results, uploads, and networks in memory."""
