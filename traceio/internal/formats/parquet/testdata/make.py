"""Writes the files beside it with pyarrow, so that the reader is checked against another program's output."""

import datetime
import decimal
import struct

import pyarrow as pa
import pyarrow.parquet as pq

ROWS = 300
START = datetime.datetime(2024, 5, 13, 10, tzinfo=datetime.timezone.utc)

# Three buses take turns. Every seventh row has no position.
ids = [f"bus{row % 3}" for row in range(ROWS)]
times = [START + datetime.timedelta(seconds=5 * row) for row in range(ROWS)]
lats = [None if row % 7 == 6 else round(41 + row / 10_000, 4) for row in range(ROWS)]
lons = [None if row % 7 == 6 else round(-8 - (row % 3) / 10, 1) for row in range(ROWS)]
flat = pa.table({"vehicle_id": ids, "timestamp": times, "lat": lats, "lon": lons})


def write(name, table=flat, **options):
    pq.write_table(table, name + ".parquet", store_schema=False, write_statistics=False, **options)


def decimals(numbers):
    return pa.array([n and decimal.Decimal(str(n)) for n in numbers], pa.decimal128(9, 6))


def points():
    return [lat and struct.pack("<BIdd", 1, 1, lon, lat) for lat, lon in zip(lats, lons)]


write("snappy", row_group_size=128, data_page_size=200, write_batch_size=50, write_page_checksum=True)
write("zstd-v2", compression="zstd", data_page_version="2.0")
write("gzip-int96", compression="gzip", use_deprecated_int96_timestamps=True)
write("brotli-decimal", flat.drop(["lat", "lon"]).append_column("lat", decimals(lats)).append_column("lon", decimals(lons)),
      compression="brotli")
write("lz4-geometry", flat.drop(["lat", "lon"]).append_column("geometry", pa.array(points())), compression="lz4")
write("delta", compression="none", use_dictionary=False, column_encoding={
    "vehicle_id": "DELTA_BYTE_ARRAY", "timestamp": "DELTA_BINARY_PACKED", "lat": "BYTE_STREAM_SPLIT", "lon": "PLAIN"})
write("nested", pa.table({
    "stops": [[1, 2]] * ROWS,
    "vehicle": [{"id": name, "in_service": True} for name in ids],
    "date": [time.date() for time in times],
    "time": [time.time() for time in times],
    "position": pa.array([lat and {"latitude": lat, "longitude": lon} for lat, lon in zip(lats, lons)],
                         pa.struct([("latitude", pa.float32()), ("longitude", pa.float32())])),
}))
