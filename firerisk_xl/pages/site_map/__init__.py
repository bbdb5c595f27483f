"""The site as a picture."""
