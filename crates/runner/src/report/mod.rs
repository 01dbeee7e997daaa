//! Tables, statistics and pictures, from records alone.
