\ The Exception word set. The kernel has these words, as it reports its own errors with them.

export catch
export throw
