import sys

from siwr._cli import program

sys.exit(program())
