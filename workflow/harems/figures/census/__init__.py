"""What `harems gini` and `harems compare` draw."""
