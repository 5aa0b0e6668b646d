"""The functions and classes that `import isinglct` hands out."""
