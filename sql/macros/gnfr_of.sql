-- The GNFR sector that is meant, also by its letter alone; null if there is none.
create macro gnfr_of(given) as
list_filter(
    gnfr_sectors(),
    lambda code: list_contains([lower(code), lower(code[1]), lower('N14 ' || code)], lower(given))
)[1]
