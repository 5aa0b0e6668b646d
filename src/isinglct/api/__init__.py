"""This folder holds the functions and classes that `import isinglct` hands out."""
