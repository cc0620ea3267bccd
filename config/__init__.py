import gc

# An import makes millions of small lists. At the default of 700, looking through them again and again slows it.
gc.set_threshold(50_000, 20, 100)
