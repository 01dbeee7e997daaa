//! Seeded circuits.
