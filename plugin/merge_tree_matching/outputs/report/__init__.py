"""One HTML file to explore and to send. `document.py` fills the template and scripts of `page/`.

Imports `drawing` and `figures`.
"""
