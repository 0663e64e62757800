"""Let pytest collect the ``sage:`` examples of the source and of the manual."""

pytest_plugins = ["tests.sage_doctests"]
