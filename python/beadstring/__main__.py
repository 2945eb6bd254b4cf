import sys

from beadstring._command import main

if __name__ == "__main__":
    sys.exit(main())
