-- The sheet that says where the tonnes went.
-- grain: year, gas
select year, gas, input_t, gridded_t, outside_t, unplaced_t from chosen_balance
