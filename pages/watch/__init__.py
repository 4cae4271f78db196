"""The Watch page. Its routes keep no state: each request names its run by the page's settings."""
