"""An argument of the wrong type is an IsisError that names it."""

import inspect
import io

import pytest

import isis
from tests.samples import make

FORMAT = isis.Format("v24")
FLAGS = {"force", "names", "dry_run", "mend", "append", "new_tags"}


def needed(folder):
    return {
        "report": {"target": io.StringIO()},
        "export": {"target": io.BytesIO()},
        "search": {"query": "soil"},
        "postings": {"term": "SOIL"},
        "open": {"path": folder / "db"},
        "create": {"path": folder / "new"},
        "import_file": {"source": folder / "db.mst", "path": folder / "new"},
        "repair": {"path": folder / "db", "new": folder / "new"},
        "restore": {"path": folder / "db"},
        "migrate": {"source": folder / "db.mst", "folder": folder / "new"},
        "Format": {"text": "v24"},
    }


@pytest.mark.parametrize(
    "task",
    "report export change recode backup check compact reindex search terms postings "
    "open create import_file repair restore migrate Format".split(),
)
def test_a_format_in_any_place_is_refused(tmp_path, task):
    make(tmp_path / "db", [[(24, "Soil")]])
    with isis.open(tmp_path / "db", "r+") as db:
        call = getattr(db, task, None) or getattr(isis, task)
        for name in sorted(set(inspect.signature(call).parameters) - FLAGS):
            with pytest.raises(isis.IsisError, match=f"(?i){name}"):
                call(**needed(tmp_path).get(task, {}) | {name: FORMAT})


def test_each_of_several_is_checked(tmp_path):
    make(tmp_path / "db", [[(24, "Soil")], [(24, "Rain")]])
    with isis.open(tmp_path / "db") as db:
        with pytest.raises(isis.IsisError, match="The argument sort must be text, not Format"):
            db.report(io.StringIO(), sort=["v24", FORMAT])
        db.report(out := io.StringIO(), format="v24/", sort=iter(["v24"]), page_length=0)
    assert out.getvalue().split() == ["Rain", "Soil"]
