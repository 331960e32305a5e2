"""HTML: `scanner` reads a page. In Markdown too, `tags` hides tags, and `elements` notes what they say of the text."""
