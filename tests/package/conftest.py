"""The fixture that these tests share."""
from installs import install  # noqa: F401
