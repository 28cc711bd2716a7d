"""The quick methods as analyses of a model, so that a case file can run them."""
