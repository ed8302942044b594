//! The `lis` command.

fn main() {}
