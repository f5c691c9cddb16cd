-- The batch of a piece of work, from the running sum of all work. Batches are equal, and even in
-- number, which keeps two cores busy to the end; work below `smallest` is not split.
create macro batch_number(so_far, total, smallest, largest) as
ceil(
    least(so_far / total, 1) * case
        when total < batch_size(smallest) then 1
        else 2 * ceil(total / batch_size(largest) / 2)
    end
)
