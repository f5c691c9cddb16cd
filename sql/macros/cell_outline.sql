-- A square of cells, in the grid's CRS.
create macro cell_outline(ix, iy, cells) as
st_makeenvelope(
    ix * cell_size(), iy * cell_size(), (ix + cells) * cell_size(), (iy + cells) * cell_size()
)
