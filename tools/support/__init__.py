"""Code that the development scripts share."""
