//! The lowering stage.
