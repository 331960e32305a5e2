"""The pack and the rule files: what Purview knows of English."""
