import sys

from beadstring._command import main

sys.exit(main())
