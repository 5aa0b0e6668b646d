"""General numerical methods, which know no physics."""
