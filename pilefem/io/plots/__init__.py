"""Matplotlib drawings of results: layout, contours and charts."""
