"""The manual's links lead somewhere, and the README's contents list every page."""

import re

from harness import ROOT

README = (ROOT / "README.md").resolve()
PAGES = sorted((README.parent / "docs").rglob("*.md"))


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_in(text, page):
    """The file and the anchor of each relative link."""
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", text):
        yield (page.parent / path).resolve() if path else page, anchor


def test_every_link_resolves():
    broken = [f"{page}: {target}#{anchor}"
              for page in [README, *PAGES] for target, anchor in links_in(prose_of(page), page)
              if not target.exists() or (anchor and anchor not in anchors_of(target))]
    assert not broken, "\n".join(broken)


def test_the_contents_list_every_page():
    contents = prose_of(README).split("\n## Manual\n")[1].split("\n## ")[0]
    assert {target for target, _ in links_in(contents, README)} == set(PAGES)
