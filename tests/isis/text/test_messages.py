import ast
import re
from contextvars import copy_context
from pathlib import Path

import jinja2
import pytest
from jinja2 import nodes

import isis
from isis.text.messages import _, request_language, translations

PACKAGES = [Path(isis.__file__).parent, Path(isis.__file__).parent.with_name("gesp")]


def sources(pattern):
    return [file.read_text(encoding="utf-8") for package in PACKAGES for file in package.rglob(pattern)]


def messages_in_use():
    messages = set()
    for source in sources("*.py"):
        if "_(" in source:
            calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
            messages |= {call.args[0].value for call in calls if getattr(call.func, "id", "") == "_"}
    for source in sources("templates/*.html"):
        calls = jinja2.Environment().parse(source).find_all(nodes.Call)
        messages |= {call.args[0].value for call in calls if getattr(call.node, "name", "") == "_"}
    return messages


@pytest.fixture(scope="module")
def messages():
    return messages_in_use()


@pytest.mark.parametrize("code", ["fr", "es", "pt"])
def test_every_message_is_translated_with_its_placeholders(code, messages):
    assert set(translations(code)) == messages
    for message, translated in translations(code).items():
        assert sorted(re.findall("{.*?}", translated)) == sorted(re.findall("{.*?}", message))


def test_the_language_of_a_request_is_its_own():
    request = copy_context()
    request.run(request_language.set, "fr")
    assert (request.run(_, "0 for no pages."), _("0 for no pages.")) == ("0 pour ne pas paginer.", "0 for no pages.")
