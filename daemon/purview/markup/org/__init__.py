"""Org: `scanner` reads the elements, `inline` the objects within them, and `links` protects what links point to."""
