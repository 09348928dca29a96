"""`python -m guifan`."""

from guifan.cli import main

if __name__ == "__main__":
    main()
