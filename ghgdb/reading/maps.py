"""Reads vector maps through GDAL."""

import warnings

from ghgdb.problems import did_you_mean
from ghgdb.reading.source import Context, Raw, Source
from ghgdb.reading.words import listed, squeeze


def read_map(context: Context, source: Source) -> Raw:
    import pyarrow
    import pyogrio

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        layers = [name for name, _ in pyogrio.list_layers(source.path)]
        meta, _, shapes, fields = pyogrio.raw.read(
            source.path,
            layer=_choose_layer(source, layers),
            encoding=source.options.encoding,
            force_2d=True,
            datetime_as_string=True,
        )
    columns = {f"c{i}": pyarrow.array(field, from_pandas=True) for i, field in enumerate(fields)}
    columns["wkb"] = pyarrow.array(shapes, pyarrow.large_binary())
    columns["row_no"] = pyarrow.array(range(1, len(shapes) + 1), pyarrow.int64())
    context.connection.register("raw_batch", pyarrow.table(columns))
    context.connection.execute(
        "create or replace temp table raw_rows as "
        "select * exclude (wkb), st_geomfromwkb(wkb) as shape from raw_batch"
    )
    context.connection.unregister("raw_batch")
    types = [kind for _, kind, *_ in context.rows("describe raw_rows")][: len(fields)]
    return Raw("raw_rows", list(meta["fields"]), types, has_shape=True, crs=meta["crs"])


def _choose_layer(source: Source, layers: list[str]) -> str:
    if wanted := source.options.layer:
        if same := [name for name in layers if squeeze(name) == squeeze(wanted)]:
            return wanted if wanted in same else same[0]
        hint = did_you_mean(wanted, layers) or f" Its layers are {listed(layers)}."
        raise source.refuse(f"The file has no layer '{wanted}'.{hint}")
    if len(layers) > 1:
        raise source.refuse(
            f"The file has several layers: {listed(layers)}. Choose one with layer under "
            f"{source.section}."
        )
    return layers[0]
