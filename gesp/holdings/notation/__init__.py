"""Holdings as people write them: text to tokens, tokens to ranges, ranges to statements."""
