import sys

from harems.cli import main

sys.exit(main())
