-- One multiplier of an emission, for `ghgdb explain`, with the input row behind it.
create macro term(label, multiplier, input_id) as
struct_pack(
    label := cast(label as varchar),
    multiplier := cast(multiplier as double),
    input_id := cast(input_id as ubigint)
)
