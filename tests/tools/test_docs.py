import re

from harness import ROOT, ToolTest


class Docs(ToolTest):
    def test_the_page_of_formats_is_current(self):
        self.assertEqual(self.shell(f"{ROOT}/scripts/formats-page yuvgpu").decode(), (ROOT / "docs/formats.md").read_text(),
                         "run scripts/formats-page > docs/formats.md")

    def test_every_flag_is_in_the_manual(self):
        page = (ROOT / "docs/command-line.md").read_text() + (ROOT / "docs/cameras.md").read_text()
        flags = set(re.findall(r"--[a-z-]+", self.shell("yuvgpu --bash-completion; yuvgpu-view --bash-completion").decode()))
        self.assertEqual({flag for flag in flags if flag not in page}, set())

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            for link in re.findall(r"\]\(([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")
