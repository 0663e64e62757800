"""Text and foreign objects become kernel values."""
