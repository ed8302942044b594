//! Named input families for sortedness code, as functions of the index.
