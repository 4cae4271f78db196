"""What pages are made of: fields, forms, components, and the handler that answers the browser."""
