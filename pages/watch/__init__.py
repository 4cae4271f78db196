"""The server's side of the Watch page. It keeps no state: each request names its run by the page's settings."""
