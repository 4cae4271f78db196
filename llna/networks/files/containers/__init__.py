"""Files that hold other files: gzip, zips and workbooks."""
