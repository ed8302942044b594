//! Confidence bounds on the longest increasing subsequence from a tiny sample.
