"""What the bassir-plot launcher runs. Python finds the package beside this file."""

import sys

from bassir._figures.cli import main

sys.exit(main(program=sys.argv.pop(1)))
