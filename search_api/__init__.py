"""Suggest, search, expand and browse as plain functions, with thin protocols over them."""
