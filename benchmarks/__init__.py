"""Side-by-side measurements against other libraries."""
