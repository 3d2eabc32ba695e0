"""How work is run: compiling, threads, memory, progress, memos and safe writing."""
