import shutil

from playwright.sync_api import expect

import llna

FRIENDS = b"Source,Target\n<b>Ada</b>,=Bo\n=Bo,Cy\nCy,<b>Ada</b>\nCy,Cy\nDi,Ed\n"


def upload(visitor, name, content):
    with visitor.page.expect_file_chooser() as chooser:
        visitor.page.click("#upload")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def test_an_upload_works_on_other_pages_and_its_link_outlives_the_cache(visitor, server):
    visitor.open().changing(lambda: upload(visitor, "<i>friends.csv", FRIENDS))
    facts = visitor.page.locator(".network-facts")
    for text in ("<i>friends.csv", "Edge list", "5 nodes, 4 edges, 2 components", "self-loop"):
        expect(facts).to_contain_text(text)
    assert llna.read_network(visitor.export("graphml").path()).labels == ("<b>Ada</b>", "=Bo", "Cy", "Di", "Ed")
    visitor.click("text=Largest component only")
    expect(facts).to_contain_text("3 nodes, 3 edges, 1 component")
    visitor.click("#nav-sweeps")
    expect(visitor.page.locator("#final-state-by-density .legendtext")).to_have_text(["<i>friends.csv", "random"])

    before = visitor.traces("final-state-by-density")[1]["y"]
    shutil.rmtree(server.folder / "data/cache")
    assert visitor.changing(visitor.page.reload).traces("final-state-by-density")[1]["y"] == before


def test_an_ambiguous_file_is_settled_by_an_option(visitor):
    upload(visitor.open(), "names.csv", b"Lovelace,Ada;Boole,George\nBoole,George;Venn,John\n")
    expect(visitor.page.locator("#upload-error")).to_contain_text("Set the delimiter option")
    visitor.choose("file-delimiter", "Semicolon")
    expect(visitor.page.locator(".network-facts")).to_contain_text("3 nodes, 2 edges")
    expect(visitor.page.locator("#upload-error")).to_be_empty()
    assert ["400" in problem for problem in visitor.problems] == [True]  # the browser logs the refusal
    visitor.problems.clear()


def test_examples_and_unknown_uploads(visitor):
    expect(visitor.open("?kind=karate").page.locator(".network-facts")).to_contain_text("34 nodes, 78 edges")
    expect(visitor.open("?kind=file&network=../../x").page.locator("#kind-error")).to_contain_text("no upload")
