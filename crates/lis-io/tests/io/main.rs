//! The readers and writers, on files that the tests write themselves.

mod arrays;
mod damage;
mod fixtures;
mod parquet_files;
mod sampling;
mod shards;
mod writers;
