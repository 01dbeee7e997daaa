//! How a series looks. Its marker and its dashes tell it from the others in grey print.

/// The first six stay apart under the common kinds of colour blindness.
const COLOURS: [u32; 12] = [
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x5b3a9e, 0x222222, 0x8c564b,
    0x9aa821, 0xc2185b, 0x8a939c,
];
/// The corners of each marker in pixels: a disc, a square, a triangle, a diamond, a triangle on
/// its tip and a bow tie.
const MARKERS: [&[(i32, i32)]; 6] = [
    &[(8, 3), (3, 8), (-3, 8), (-8, 3), (-8, -3), (-3, -8), (3, -8), (8, -3)],
    &[(7, 7), (-7, 7), (-7, -7), (7, -7)],
    &[(0, -10), (9, 7), (-9, 7)],
    &[(0, -11), (9, 0), (0, 11), (-9, 0)],
    &[(0, 10), (9, -7), (-9, -7)],
    &[(-9, -8), (9, 8), (9, -8), (-9, 8)],
];
/// The lengths of a dash and a gap. Five kinds against twelve markers repeat after sixty series.
const DASHES: [Option<(u32, u32)>; 5] =
    [None, Some((16, 8)), Some((4, 6)), Some((30, 8)), Some((9, 12))];

/// A series' colour as `0xRRGGBB`, the same in every plot.
pub(in crate::report) fn colour(series: usize) -> u32 {
    COLOURS[series % COLOURS.len()]
}

/// The corners of its marker, and whether that is filled. Neighbours alternate in both.
pub(super) fn marker(series: usize) -> (&'static [(i32, i32)], bool) {
    (MARKERS[series % MARKERS.len()], (series + series / MARKERS.len()).is_multiple_of(2))
}

pub(super) fn dashes(series: usize) -> Option<(u32, u32)> {
    DASHES[series % DASHES.len()]
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn series_differ_without_their_colours() {
        assert_eq!((0..12).map(marker).collect::<HashSet<_>>().len(), 12);
        assert_eq!((0..60).map(|it| (marker(it), dashes(it))).collect::<HashSet<_>>().len(), 60);
    }
}
