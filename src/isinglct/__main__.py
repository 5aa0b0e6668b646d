import sys

from isinglct.cli import main

sys.exit(main())
