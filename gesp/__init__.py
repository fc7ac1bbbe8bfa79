"""GESP, the periodicals database of 1995, as an application on the `isis` engine.

Its interface is the `gesp` command; the Python names here are not public.
"""
