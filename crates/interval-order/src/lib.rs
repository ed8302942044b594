//! Intervals under their partial order: chains, dyadic families and integer maps.
