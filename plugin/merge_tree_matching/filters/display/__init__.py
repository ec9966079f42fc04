"""What the client does beyond its XML: it opens, fits and captions views. `watch` is the entry.

The modules work on ParaView's proxies, which the plugin hands in, so they import none of ParaView.
"""
