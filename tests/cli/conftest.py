import pytest


@pytest.fixture
def files(tmp_path):
    """Writes the texts of a task, and gives the two paths."""

    def write(texts):
        paths = [tmp_path / "domain.pddl", tmp_path / "problem.pddl"]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        return paths

    return write
