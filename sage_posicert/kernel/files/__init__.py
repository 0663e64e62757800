"""The certificate file."""
