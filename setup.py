"""pyproject.toml describes the package, but for the licence, on whose form setuptools differ."""

from setuptools import setup

setup(license="GPL-2.0-or-later")
