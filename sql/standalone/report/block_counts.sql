-- What a choice of `block` would put on the page.
select count(distinct (ix, iy)) as cell_count, count(*) as weight_count from block_weights
