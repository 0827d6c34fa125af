"""Runs the Python examples of one scope. It works on Python 3.8 and newer."""

from runpress_driver.session import serve

serve()
