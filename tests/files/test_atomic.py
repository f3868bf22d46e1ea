import os
from pathlib import Path

import pytest

import methodlab as ml
from methodlab._files.atomic import replacing, write_text


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No space left"), ml.MethodLabError)],
)
def test_a_failure_leaves_the_old_file_whole_and_nothing_else(failure, raised):
    Path("kept").write_text("old")
    with pytest.raises(raised), replacing("kept") as stream:
        stream.write(b"half")
        raise failure
    assert os.listdir() == ["kept"] and Path("kept").read_text() == "old"


@pytest.mark.skipif(os.name != "posix", reason="uses POSIX links and modes")
def test_links_and_permissions_are_kept():
    Path("real").touch(0o600)
    Path("link").symlink_to("real")
    write_text("link", "new")
    assert Path("link").is_symlink() and Path("real").read_text() == "new"
    assert Path("real").stat().st_mode & 0o777 == 0o600
