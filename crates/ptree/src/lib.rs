//! Precision trees: plan which positions to read, gather them and query the sample.
