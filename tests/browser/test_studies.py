"""The owner's cookie and the warning at closing, which only a real browser has."""

import os
import sys
import time

import pytest

import rdcore
from tests.browser.driver import Server
from tests.helpers import typed


def asks_before_closing(tab):
    return not tab.page.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))")


@pytest.mark.skipif(sys.platform != "linux", reason="the stand-in browser and the folders are Linux's")
def test_the_owner_finds_their_study_again_and_a_stranger_is_warned(visit, tmp_path):
    stand_in, address, loose = tmp_path / "browser", tmp_path / "address", tmp_path / "loose.json"
    stand_in.write_text(f'#!/bin/sh\necho "$1" > "{address}.new"; mv "{address}.new" "{address}"\n')
    stand_in.chmod(0o700)
    rdcore.save_study(typed("15/150", "100/250", title="Nurse calls"), loose)
    env = os.environ | {"BROWSER": str(stand_in), "XDG_DATA_HOME": str(tmp_path), "RDCORE_STUDIES": ""}
    with Server(tmp_path / "log", "--open", env=env) as server:
        deadline = time.monotonic() + 30
        while not address.exists() and time.monotonic() < deadline:
            time.sleep(0.05)
        owner, stranger = visit(address.read_text().strip()), visit(server.url)
        for tab in (owner, stranger):
            tab.review(loose)
            tab.fill("Who are the people", "tenants")
        assert (asks_before_closing(owner), asks_before_closing(stranger)) == (False, True)
        assert "Nurse calls" in visit(server.url, beside=owner).text
        assert "Your studies" not in stranger.text
        assert not owner.page.get_by_test_id("stSkillsNudge").is_visible()
        (cookie,) = (each for each in owner.context.cookies() if each["name"].startswith("rdcore_owner"))
        assert cookie["expires"] > time.time() + 300 * 86_400
        assert cookie["value"] == (tmp_path / "rdcore" / "owner.key").read_text().strip()
    assert len(list((tmp_path / "rdcore" / "studies").iterdir())) == 1
