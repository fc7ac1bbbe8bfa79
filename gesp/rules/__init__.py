"""The cataloguing rules of `data/rules.toml`, applied alike by `gesp validate` and by the worksheet."""
