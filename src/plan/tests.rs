//! Plans on shapes with known answers.
