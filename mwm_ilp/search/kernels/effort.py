"""What each step of the kernels counts as, in units of work of about a nanosecond.

The search decides by work and never by the clock, so that one thread with one seed always does
the same. The figures are rough estimates. They steer which method runs, and no bound rests on them.
"""

# Finding a minimal cut on the whole graph: for each edge, and for each node.
CUT_EDGE, CUT_NODE = 9, 20

# Distances within a reach.
OPENED_LANE, NEARER_NODE = 4, 25

# The counting search.
COUNTING_NODE = 100  # entering a node
COUNTING_WAVELENGTH = 2  # for each wavelength at that node
CUT_TEST = 2  # looking at one cut, apart from its words
COVERAGE_WORD = 8  # adding one word of a cut to the coverage
TRANSPOSED_WORD = 4
LAST_PICK_CUT = 4  # narrowing the last pick down by one cut
TWO_PICKS = 20  # starting on the last two picks
HEAVY_WORD = 30  # finding the heavy ones among 64 wavelengths
FINISH_WORD = 3  # testing one word of last picks after a heavy one

# Branch-and-cut. An entry of the relaxation counts 1 in a pass of ascent.
CUTTING_NODE = 200  # entering a node
NODE_ENTRY = 4  # for each entry of the relaxation at that node
ASCENT_ROW, ASCENT_COLUMN = 20, 6
DENSE_ROW, DENSE_LINE = 20, 2  # in a pass over rows that are written out
BATCH_LINE = 5  # for each row or column in a pass over sixteen nodes, where an entry counts 1
BATCH_WALKS = 5  # the rest of a batch takes as long as so many passes
STACKED_LINE = 30  # taking those nodes from a subtree's stack, and putting their children there
WITH_COSTS = 2  # a pass takes this many times as long
ROOT_ENTRY = 2  # for each entry in a pass at the root

# Separation, on the graph that is left at a node.
CONTRACTED_EDGE, CONTRACTED_NODE = 2, 4
SORTED_COLUMN = 30
ROW_EDGE = 5  # for each edge, when a row's coefficients are worked out
MERGED_TIE, MERGED_EDGE, MERGED_NODE = 30, 4, 8  # one step to a coarser partition
REGION_CUT_EDGE, REGION_CUT_NODE = 5, 8
SWEEP_STEP, SWEEP_WAITING, SWEEP_NEIGHBOUR = 25, 1, 8

# Local search by weighting.
WEIGHTING_STEP, WEIGHTING_CHOSEN = 100, 3
CREDITED_CUT = 10  # apart from its wavelengths
LISTED_CUT = 8

# Local search by swapping.
SWAPPING_EDGE = 12
MERIT_TERMINAL = 2  # for each terminal, when a wavelength is judged

# Local search by rerouting.
REACHED_NODE, QUEUED_HUB = 20, 5
PRUNING_EDGE = 5
DRAWN_COST = 3

# The hub graph.
HEAP_ITEM = 30  # putting it in, and taking it out
SCANNED_ARC = 3
RAISED_ARC = 10
SPREAD_ARC = 4
RESIDUE_ARC = 5
SPLIT, FORKS_A_UNIT = 8, 6  # one way to split a set of terminals; so many forks count 1

# The search for a path.
PATH_NODE = 40  # making a pick
PICKED_ARC = 5  # for each arc of that pick
EXIT_WORD = 4
NODES_A_UNIT = 16  # so many nodes count 1 when a level is copied
SHARED_EDGE, SWEPT_EDGE = 10, 2  # for each edge in a pass over the corridor, and in each sweep

# The search for few conversions.
FLOODED_SLOT = 15
TESTED_PART = 4  # one part in one pass of a test of connectivity
PRICED_PART, LOADS_A_UNIT = 10, 16  # for each part in a step; so many entries of rows count 1
STEPPED_ROW = 8  # apart from the chosen parts, which count 1 each
PULLED = 2  # for each start and each node, when a row grows by one node
