type tally = int
