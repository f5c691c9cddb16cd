"""ghgdb's gridding step alone: step.py PROJECT. Prints its seconds.

It starts from loaded sources and ends with cell_emissions written as Parquet.
"""

import sys
import time

from ghgdb.runner import checked_project

with checked_project(sys.argv[1]) as (builder, _):
    builder.build(["source_shapes", "placements", "group_cell_emissions", "cell_kinds"])
    started = time.perf_counter()
    builder.build(["cell_emissions"])
    print(time.perf_counter() - started)
