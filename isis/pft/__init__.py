"""The formatting language.

A format passes through one module a stage: `source` (join lines), `grammar.lark`, `parser` (typed
`nodes`), `compiler` (Python code) and `program`, which runs that code over `runtime` and `writer`.
"""
