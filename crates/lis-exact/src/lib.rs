//! Exact longest increasing subsequence: length, witness, streaming and weighted forms.
