//! Approximate longest increasing subsequence under edits, and greedy chain extraction.
