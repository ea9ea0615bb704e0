"""Keeps every test, and all that it starts, from reaching an archive or the machine's proxy."""
import os

os.environ["MWCDR_ENDPOINT"] = "http://127.0.0.1:9"
for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
    del os.environ[name]
