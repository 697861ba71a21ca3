"""The pages of results under the map."""
