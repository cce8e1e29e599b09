import os

import pytest

from tests.files import REAL


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI every program is installed, so a skip would hide a broken set-up."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        lacks_real_files = "real data sets" in str(report.longrepr) and not REAL.is_dir()
        if not lacks_real_files:
            report.outcome, report.longrepr = "failed", f"No test may skip in CI: {report.longrepr}"
    return report
