//! Experiment files, and their expansion into cells.
