import json
import runpy

from project import ROOT

RENEW = """The code behind a shipped table has changed. Run `make line-table`, or, if no number
can have moved, only `python scripts/shipped_tables.py`."""


def test_the_shipped_tables_are_those_of_the_present_code():
    script = runpy.run_path(str(ROOT / "scripts/shipped_tables.py"))
    assert script["fingerprints"]() == json.loads(script["RECORD"].read_text(encoding="utf-8")), RENEW
