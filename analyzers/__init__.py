"""Text in, keys out: folding, words, pinyin, class numbers and filing order."""
