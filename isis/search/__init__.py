"""The search language: `grammar.lark`, typed `nodes`, and their evaluation over the inverted file."""
