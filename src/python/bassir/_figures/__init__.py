"""The figures of a result, and the command bassir-plot."""
