//! The readers and writers, on files that the tests write themselves.

mod arrays;
mod arrow_files;
mod damage;
mod fixtures;
mod parquet_files;
mod parquet_pages;
mod sampling;
mod shards;
mod signatures;
mod stated_types;
mod writers;
