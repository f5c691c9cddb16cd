-- A number as a message shows it.
create macro figure(amount) as format('{:,.10g}', cast(amount as double))
