"""What commands write: findings, tables, files and progress."""
