-- A number that depends on the text alone, in any version of DuckDB.
create macro id_of(label) as md5_number_lower(label)
