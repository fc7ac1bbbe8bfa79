"""A visitor to the public catalogue, without a server."""

import html
import re
from xml.etree import ElementTree

import jinja2


class CompiledTemplates(jinja2.BytecodeCache):
    """Compiling them again for each test would take longer than the tests."""

    def __init__(self):
        self.code = {}

    def load_bytecode(self, bucket):
        bucket.code = self.code.get(bucket.key)

    def dump_bytecode(self, bucket):
        self.code[bucket.key] = bucket.code


TEMPLATES = CompiledTemplates()


class Visitor:
    def __init__(self, app):
        app.jinja_env.bytecode_cache = TEMPLATES
        self.client, self.catalogue = app.test_client(), app.extensions["isis"]

    def __call__(self, address, status=200, headers=None, **arguments):
        """The text of a page."""
        with self.client.get(address, query_string=arguments or None, headers=headers) as response:
            assert response.status_code == status, response.text
            return response.get_data().decode(errors="replace")

    def finds(self, query, **arguments):
        return hits(self("/search", q=query, **arguments))

    def xml(self, address, **arguments):
        return ElementTree.fromstring(self(address, **arguments))


def hits(page):
    return [int(mfn) for mfn in re.findall(r'href="/record/(\d+)"', page)]


def link(page, text):
    """The address of the first link with this text."""
    anchors = re.findall(r'<a [^>]*href="([^"]*)"[^>]*>(.*?)</a>', page)
    return next(html.unescape(address) for address, inner in anchors if text_of(inner) == text)


def text_of(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", page)).split())


def facet_counts(page):
    """By the address's argument and its value."""
    found = re.findall(r'(\w+)=[^"&]*" rel="nofollow" dir="auto">([^<]*)</a> <span class="count">(\d+)', page)
    return {(name, html.unescape(value)): int(count) for name, value, count in found}
