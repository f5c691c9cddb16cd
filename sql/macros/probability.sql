-- A number between 0 and 1 that depends on its stream and draw alone. Hashes are nested because
-- hash(a, 1) and hash(a, 2) are correlated.
create macro probability(stream, draw) as
(cast(hash(hash(xor(stream, hash(cast(draw as bigint))))) >> 12 as double) + 0.5e0)
/ 4503599627370496e0
