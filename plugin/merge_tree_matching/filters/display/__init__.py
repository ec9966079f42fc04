"""What the client does beyond its XML: it opens, fits and captions views. `watch` is the entry.

It works on the proxies that the plugin hands in, so it imports `outputs`, and none of ParaView.
"""
