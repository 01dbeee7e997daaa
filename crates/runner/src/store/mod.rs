//! One durable record per finished run.
