//! The published figures of Wang and Wong's Tables 1 to 4. They come from other modules than our
//! stand-ins and from a SPARC station of 1991, so only their ratios compare with ours.

/// A run's M, its CPU seconds and its excess area in per cent. A run that failed has the M that
/// it had reached.
pub(super) type Run = (usize, Option<f64>, Option<f64>);

/// For each of the four cases: the run without the selection under test, then the three with it.
pub(super) type Cases = [[Run; 4]; 4];

const fn run(stored: usize, seconds: f64, excess: f64) -> Run {
    (stored, Some(seconds), Some(excess))
}

const fn bare(stored: usize, seconds: f64) -> Run {
    (stored, Some(seconds), None)
}

const fn failed(stored: usize) -> Run {
    (stored, None, None)
}

#[rustfmt::skip]
pub(super) const TABLES: [Cases; 4] = [
    [
        [bare(67871, 16.2), run(15834, 5.3, 1.21), run(19607, 7.4, 0.99), run(26656, 10.5, 0.04)],
        [bare(139580, 40.4), run(18143, 5.7, 0.46), run(25375, 9.2, 0.09), run(35950, 14.3, 0.09)],
        [bare(257944, 181.0), run(52891, 33.6, 0.18), run(59142, 38.8, 0.18), run(72721, 46.8, 0.0)],
        [bare(402398, 997.8), run(79810, 50.6, 0.05), run(84928, 61.3, 0.23), run(96672, 75.6, 0.23)],
    ],
    [
        [bare(343603, 76.8), run(45474, 10.3, 1.99), run(63025, 15.3, 0.28), run(90199, 23.8, 0.03)],
        [bare(495836, 117.7), run(46541, 11.0, 0.27), run(59299, 15.2, 0.76), run(90548, 23.0, 0.19)],
        [bare(608891, 187.8), run(230002, 73.0, 0.13), run(239653, 81.4, 0.1), run(252735, 90.3, 0.1)],
        [bare(473772, 407.7), run(131751, 51.7, 0.15), run(142940, 57.8, 0.15), run(158288, 65.5, 0.0)],
    ],
    [
        [bare(439234, 90.3), run(50841, 15.6, 1.29), run(53514, 20.8, 0.4), run(57947, 27.6, 0.16)],
        [failed(806553), bare(61566, 37.0), bare(67717, 51.1), bare(74211, 65.7)],
        [failed(798494), bare(230891, 170.5), bare(236818, 192.1), bare(244656, 221.3)],
        [failed(800552), bare(269127, 210.8), bare(282360, 241.3), bare(299268, 284.9)],
    ],
    [
        [bare(379943, 106.8), run(232666, 101.3, 6.43), run(239972, 109.9, 4.2), run(292279, 94.7, 3.15)],
        [bare(462441, 145.4), run(209744, 136.1, 6.25), run(255946, 133.3, 4.02), run(268903, 171.1, 2.44)],
        [failed(782146), bare(341626, 338.0), bare(507107, 455.5), bare(600522, 532.8)],
        [failed(775390), bare(346208, 341.7), bare(458501, 494.7), bare(589706, 552.2)],
    ],
];
