-- An aggregate: one number for a set of keyed values, equal where they round to the same integers.
create macro signature(key, value) as bit_xor(hash(xor(hash(round(value)), hash(hash(key)))))
