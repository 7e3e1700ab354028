"""Reading link lists as users keep them."""
