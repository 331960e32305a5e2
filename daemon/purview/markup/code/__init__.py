"""Source code: an `editor`, or Pygments in `source`, finds the comments and strings, and `comments` reads them."""
