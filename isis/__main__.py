"""`python -m isis` is the `isis` command."""

from isis.cli.main import main

if __name__ == "__main__":
    main(prog_name="isis")
