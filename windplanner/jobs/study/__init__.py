"""Studies: how many turbines, and which?"""
