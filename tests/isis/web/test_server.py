"""The real server, on a free port of this machine."""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pytest
import sickle
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

import isis

CHROMIUM, DRIVER = shutil.which("chromium") or shutil.which("chromium-browser"), shutil.which("chromedriver")
AXE = os.environ.get("AXE")


@pytest.fixture
def port(gesp, tmp_path):
    gesp("init", "demo", "--sample")
    command = [
        sys.executable,
        "-c",
        "from isis.cli.main import main; main()",
        "serve",
        tmp_path / "demo",
        "--port",
        "0",
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stderr.readline())[1])
            assert any("search is ready: 25 records" in line for line in server.stderr)
            yield port
        finally:
            server.terminate()


def status_of(port, address, method="GET", **headers):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request(method, address, headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_twenty_readers_while_a_librarian_edits(port, tmp_path, cli):
    addresses = ["/search?q=education", "/record/1", "/dictionary", "/countries"] * 25
    with ThreadPoolExecutor(20) as readers, isis.open(tmp_path / "demo", "r+") as db:
        statuses = readers.map(lambda address: status_of(port, address), addresses)
        for number in range(10):
            db.replace(1, [(10, f"Education {number}")])
            db.update_index()
        assert set(statuses) == {200}
    assert (status_of(port, "/record/1", "POST"), status_of(port, "/", Host="elsewhere.example")) == (405, 400)
    assert "Choose another --port" in cli("serve", "demo", "--port", port, status=1).stderr


def test_other_libraries_programs(port, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    harvester = sickle.Sickle(f"http://127.0.0.1:{port}/oai", http_method="POST", max_retries=3)
    assert harvester.Identify().protocolVersion == "2.0"
    assert [listed.metadataPrefix for listed in harvester.ListMetadataFormats()] == ["oai_dc", "marc21"]
    records = list(harvester.ListRecords(metadataPrefix="oai_dc"))
    assert (len(records), records[0].metadata["title"][0]) == (25, "Higher education policy")
    marc = harvester.GetRecord(identifier=records[0].header.identifier, metadataPrefix="marc21")
    assert "0952-8733" in marc.metadata["subfield"]

    if not shutil.which("zoomsh"):
        pytest.skip("no zoomsh: install yaz")
    session = ["set sru get", f"connect http://127.0.0.1:{port}/sru", "search cql:bath.issn=09528733"]
    session += ["set schema marcxml", "show 0 1", "search cql:dc.colour=red", "quit"]
    said = subprocess.run(["zoomsh", *session], capture_output=True, text=True, check=False).stdout
    assert all(text in said for text in ("1 hits", '<subfield code="a">Higher education policy', "Unsupported index"))


@contextmanager
def phone(with_javascript):
    if not (CHROMIUM and DRIVER):
        pytest.skip("no browser: install Chromium and its driver (Debian: chromium, chromium-driver)")
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    for switch in "headless disable-gpu disable-quic disable-background-networking disable-component-update".split():
        options.add_argument(f"--{switch}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    if not with_javascript:
        options.add_experimental_option("prefs", {"profile.managed_default_content_settings.javascript": 2})
    options.add_experimental_option("mobileEmulation", {"deviceMetrics": {"width": 340, "height": 640}})
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as opened:
        yield opened


@pytest.fixture
def browser(tmp_path):
    with phone(with_javascript=False) as opened:
        opened.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
        yield opened


def test_by_keyboard_on_a_phone_without_javascript(port, browser, tmp_path):
    site = f"http://127.0.0.1:{port}"

    def press(keys, then_title=None):
        browser.switch_to.active_element.send_keys(keys)
        if then_title:
            WebDriverWait(browser, 20).until(lambda _: then_title in browser.title)

    def follow(text):
        page = browser.current_url
        browser.find_element(By.LINK_TEXT, text).send_keys(Keys.ENTER)
        WebDriverWait(browser, 20).until(lambda _: browser.current_url != page)

    browser.get(site)
    WebDriverWait(browser, 20).until(lambda _: browser.switch_to.active_element.tag_name == "input")
    press("higher educaton" + Keys.ENTER, "higher educaton")
    follow("Spanish")
    assert "Language: Spanish" in browser.find_element(By.CLASS_NAME, "chosen").text
    browser.find_element(By.LINK_TEXT, "RIS").send_keys(Keys.ENTER)
    WebDriverWait(browser, 20).until(lambda _: (tmp_path / "hits.ris").exists())
    assert (tmp_path / "hits.ris").read_text().count("TY  - ") == len(
        browser.find_elements(By.CSS_SELECTOR, ".hits li")
    )
    browser.refresh()
    for _ in range(30):
        if not browser.switch_to.active_element.text.startswith("Higher education policy"):
            press(Keys.TAB)
    press(Keys.ENTER, "Higher education policy")
    assert browser.current_url == f"{site}/record/1"
    assert browser.find_element(By.CSS_SELECTOR, ".missing").text == "3"

    for page in ("record/1?format=GESP", "record/14", "search?q=education", "guided", "dictionary", "titles", "help"):
        browser.get(f"{site}/{page}")
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 340
        loaded = browser.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
        assert loaded == [f"{site}/static/catalogue.css"]


PAGES = [
    "",
    "search?q=education",
    "search?q=higher+educaton&lang=fr",
    "search?q=zzzzqq",
    "search?q=(education&mode=isis",
    "record/1",
    "record/1?format=GESP",
    "record/1?year=1995&number=3",
    "record/9999",
    "guided",
    "dictionary",
    "countries",
    "titles",
    "catalogue",
    "help",
]


@pytest.mark.skipif(not AXE, reason="no axe-core: set AXE to the path of its axe.min.js")
def test_axe_finds_no_violation(port):
    audit = Path(AXE).read_text(encoding="utf-8") + ";return axe.run()"
    with phone(with_javascript=True) as browser:
        for page in PAGES:
            browser.get(f"http://127.0.0.1:{port}/{page}")
            assert browser.find_elements(By.TAG_NAME, "main"), page
            violations = browser.execute_script(audit)["violations"]
            assert [(one["id"], one["nodes"][0]["html"]) for one in violations] == [], page
