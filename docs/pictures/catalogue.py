"""Make catalogue.png, a page of the sample's catalogue: python docs/pictures/catalogue.py. It needs pdftoppm."""

import subprocess
import tempfile
from pathlib import Path

from gesp.cli.main import main

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(["init", folder, "--sample"], standalone_mode=False)
        main(["catalogue", folder, "--semester", "1995-2", "-o", f"{folder}/c.pdf"], standalone_mode=False)
        page = ["-f", "4", "-singlefile", "-r", "75", "-png"]
        subprocess.run(["pdftoppm", *page, f"{folder}/c.pdf", Path(__file__).with_suffix("")], check=True)
