"""What a browser downloads before it can show a page: the HTML, the scripts and the stylesheets."""
