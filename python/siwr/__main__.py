import sys

from siwr._cli import main

sys.exit(main())
