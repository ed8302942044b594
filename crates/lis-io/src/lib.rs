//! Columns of NumPy, raw, text and Parquet files as sources and streams.
