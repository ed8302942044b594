//! Which instructions an x86-64 processor has.

/// Whether the processor has some features: asked at run time with `std`, else as compiled.
macro_rules! has_features {
    ($($name:tt),*) => {{
        #[cfg(feature = "std")]
        let present = $(std::is_x86_feature_detected!($name))&&*;
        #[cfg(not(feature = "std"))]
        let present = cfg!(all($(target_feature = $name),*));
        present
    }};
}

pub(super) use has_features;
