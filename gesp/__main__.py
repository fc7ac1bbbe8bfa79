"""`python -m gesp` is the `gesp` command."""

from gesp.cli.main import main

if __name__ == "__main__":
    main(prog_name="gesp")
