import os

from harness import ROOT, ToolTest


class Report(ToolTest):
    def test_it_covers_each_backend_and_names_nobody(self):
        self.shell(f"cc -shared -fPIC {ROOT}/tests/support/private_names.c -o names.so")
        preload = f"{self.dir}/names.so {os.environ.get('LD_PRELOAD', '')}"
        names = {"USER": "private-user", "LOGNAME": "private-user", "HOSTNAME": "private-host"}
        self.shell("yuvgpu report -o report.txt", env={"__EGL_VENDOR_LIBRARY_FILENAMES": "/dev/null", "LD_PRELOAD": preload, **names})
        report = self.read("report.txt").decode()
        for words in ("Linux 6.98.76 on", "auto chooses simd", "== vulkan", "== simd", "unusable", "passed, 0 failed", "Would a camera's frames be copied there?\n  ", "PQ to sRGB"):
            self.assertIn(words, report)
        for private in ("private-", str(self.dir), "/home/", "/root"):
            self.assertNotIn(private, report)
