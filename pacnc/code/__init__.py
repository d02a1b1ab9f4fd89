"""`NetworkCode`: an immutable value, its verification and its file format."""
