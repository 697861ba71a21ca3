"""The manual, and the script that makes its pictures."""
