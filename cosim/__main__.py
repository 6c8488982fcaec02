"""`python -m cosim` is the `cosim` command."""

from cosim.cli.app import main

if __name__ == "__main__":
    main()
