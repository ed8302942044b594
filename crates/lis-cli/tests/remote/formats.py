"""Writes one column in every format, into the current folder."""

import bz2
import gzip
import json
import lzma
import zipfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

ROWS = 30_000
at = np.arange(ROWS) * 10 + np.random.default_rng(0).integers(0, 200, ROWS)
table = pa.table({"at": at, "other": at % 7})

np.save("a.npy", at)
at.tofile("a.bin")
pq.write_table(table, "plain.parquet", row_group_size=7000)
pq.write_table(table, "indexed.parquet", write_page_index=True, data_page_size=4096)
for name, start in [("a.arrow", pa.ipc.new_file), ("a.arrows", pa.ipc.new_stream)]:
    with start(name, table.schema) as writer:
        writer.write_table(table, max_chunksize=4000)

Path("a.jsonl").write_text("".join(json.dumps(row) + "\n" for row in table.to_pylist()))
times = np.datetime64("2024-01-01T00:00:00") + at.astype("timedelta64[s]")
Path("a.log").write_text("".join(f"{time} INFO the job ran\n" for time in times))
pyarrow.csv.write_csv(table, "a.csv")
text = Path("a.csv").read_bytes()
for ending, packed in [("gz", gzip.compress(text)), ("bz2", bz2.compress(text))]:
    Path(f"a.csv.{ending}").write_bytes(packed)
Path("a.csv.xz").write_bytes(lzma.compress(text))
for ending, codec in [("zst", "zstd"), ("lz4", "lz4")]:
    Path(f"a.csv.{ending}").write_bytes(pa.compress(text, codec, asbytes=True))
with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.writestr("a.csv", text)

# More keys than one page of a listing holds, with spaces and other scripts in their names.
for shard in range(1200):
    folder = Path("shards", f"día={shard // 100 - 5}")
    folder.mkdir(parents=True, exist_ok=True)
    pq.write_table(table.slice(25 * shard, 25), folder / f"часть {shard}+.parquet")
Path("shards/_SUCCESS").touch()
