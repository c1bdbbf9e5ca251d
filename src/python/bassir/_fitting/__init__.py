"""The parts of `fit`. Each uses only those before it:

calendar, series, space, models, problem, profile, search and result.
"""
