"""Scans and photos. Only the sandbox's picture lane imports this: it takes hundreds of megabytes."""
