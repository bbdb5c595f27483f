"""Two workbooks of one site: what changed, and what each change did to the expected loss."""
