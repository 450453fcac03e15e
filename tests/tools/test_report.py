from harness import ToolTest


class Report(ToolTest):
    def test_it_covers_each_backend_and_names_nobody(self):
        self.shell("yuvgpu report -o report.txt", env={"__EGL_VENDOR_LIBRARY_FILENAMES": "/dev/null"})
        report = self.read("report.txt").decode()
        for words in ("auto chooses vulkan", "unusable", "passed, 0 failed", "720x480 NV12", "PQ to sRGB"):
            self.assertIn(words, report)
        self.assertNotIn(self.shell("uname -n").decode().strip(), report.replace(",", " ").split())
        for private in (str(self.dir), "/home/", "/root"):
            self.assertNotIn(private, report)
