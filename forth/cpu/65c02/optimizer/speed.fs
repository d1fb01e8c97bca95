\ Faster forms of the words that compiling spends its time in.

private
