-- Fifteen digits, which a spreadsheet keeps whole; sorts by ix, then iy.
create macro cell_id_of(ix, iy) as
(cast(ix as bigint) + 5000000) * 100000000 + iy + 50000000
