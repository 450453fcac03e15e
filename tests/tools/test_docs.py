import re

from harness import ROOT, ToolTest


class Docs(ToolTest):
    def test_the_page_of_formats_is_current(self):
        self.assertEqual(self.shell(f"{ROOT}/scripts/formats-page yuvgpu").decode(), (ROOT / "docs/formats.md").read_text(),
                         "run scripts/formats-page > docs/formats.md")

    def test_every_flag_is_in_the_manual(self):
        page = "".join(path.read_text() for path in ROOT.glob("docs/*.md"))
        flags = set(re.findall(r"--[a-z-]+", self.shell("yuvgpu --bash-completion; yuvgpu-view --bash-completion").decode()))
        self.assertEqual({flag for flag in flags if flag not in page}, set())

    def test_links_lead_somewhere(self):
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
            for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / link if link else page
                self.assertTrue(target.exists(), f"{page.name}: {link}")
                if anchor:
                    headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
                    self.assertIn(anchor, [re.sub("[,']", "", heading.lower()).replace(" ", "-") for heading in headings], page.name)

    def test_every_c_function_is_called_by_a_test(self):
        headers = "".join(path.read_text() for path in (ROOT / "include/yuvgpu").glob("*.h"))
        tests = "".join(path.read_text() for path in (ROOT / "tests").glob("*/*_test.cpp"))
        functions = set(re.findall(r"YUVGPU_API[^;(]*?\b(yuvgpu_\w+)\(", headers))
        self.assertGreater(len(functions), 120)
        self.assertEqual({name for name in functions if not re.search(rf"\b{name}\b", tests)}, set())
