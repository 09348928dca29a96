"""Text in, keys out: folding, words, pinyin, class numbers and filing order.

As the lowest package, it also holds the catalogue of messages.
"""
