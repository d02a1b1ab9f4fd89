"""The acyclic multigraph with its messages and demands; families, readers and orientation."""
