"""Starts servers and SIPp on loopback, and measures them."""
