"""The index of readers' words. It lives in the user's cache folder, can be deleted at any time, and is never the truth.

`keeper` answers with a `snapshot` only when that reflects the database's files as they are. Until then `update`
runs in the background: a `survey` tells which records to look at, and `schema` what to keep of each, in a `folder`.
"""
