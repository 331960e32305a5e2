"""HTML: `scanner` reads a page, and `tags` hides tags and character references, in Markdown too."""
